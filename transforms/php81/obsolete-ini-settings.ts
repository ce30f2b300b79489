import { defineTransform, literalString, literalValue, type Call, type TransformFile } from "phplift/transform";
import { byEachName, PRECAUTIONS, reportUnhandled, type Objection } from "../shared/findings.js";

interface Setting extends Objection {
  /** The values that PHP takes in silence. */
  accepts?: RegExp;
}

const ON = /^(1|on|true|yes)$/i;
const OFF = /^(0?|off|false|no)$/i;
const ASSERTIONS = { deprecated: "8.3", advice: "Set zend.assertions in php.ini, and catch AssertionError." } as const;
const SESSION_IDS = {
  deprecated: "8.4",
  advice: "Remove the call, and let the storage take 32 hexadecimal digits.",
} as const;
const SESSION_URLS = {
  deprecated: "8.4",
  advice: "Remove the call, and keep the session's id in its cookie.",
} as const;

const SETTINGS = byEachName<Setting>({
  [`iconv.input_encoding iconv.internal_encoding iconv.output_encoding mbstring.http_input mbstring.http_output
  mbstring.internal_encoding`]: { deprecated: "5.6", advice: "Set default_charset." },
  track_errors: { changed: "8.0", accepts: OFF, advice: "It is gone; use error_get_last()." },
  "assert.quiet_eval": { changed: "8.0", advice: "It is gone; remove the call." },
  auto_detect_line_endings: { deprecated: "8.1", accepts: OFF, advice: 'Split lines at "\\r" yourself.' },
  "assert.active assert.exception assert.warning": { ...ASSERTIONS, accepts: ON },
  "assert.bail assert.callback": { ...ASSERTIONS, accepts: OFF },
  "session.sid_length": { ...SESSION_IDS, accepts: /^32$/ },
  "session.sid_bits_per_character": { ...SESSION_IDS, accepts: /^4$/ },
  "session.use_only_cookies": { ...SESSION_URLS, accepts: ON },
  "session.use_trans_sid session.trans_sid_hosts session.referer_check": { ...SESSION_URLS, accepts: OFF },
  "session.trans_sid_tags": { ...SESSION_URLS, accepts: /^a=href,area=href,frame=src,form=$/ },
  report_memleaks: { deprecated: "8.5", accepts: ON, advice: "Remove the call." },
  "intl.error_level": { deprecated: "8.5", accepts: OFF, advice: "Set intl.use_exceptions, or check for errors." },
});

export default defineTransform({
  id: "obsolete-ini-settings",
  since: "8.1",
  runsFrom: "5.6",
  summary: "Report `ini_set` of a setting that is deprecated or gone.",
  example: { before: "ini_set('auto_detect_line_endings', '1');" },
  holdsBack: ["the value is the setting's default, which PHP takes in silence", ...PRECAUTIONS],
  calls: { ini_set: check, ini_alter: check },
});

function check(call: Call, file: TransformFile): void {
  const name = literalString(call.args[0]?.value) ?? "";
  const setting = SETTINGS.get(name);
  if (!setting) return;
  const value = literalValue(call.args[1]?.value);
  if (value !== undefined && setting.accepts?.test(String(value || ""))) return;
  reportUnhandled(call, file, { ...setting, advice: `the setting ${name}. ${setting.advice}` });
}
