import { defineTransform, php } from "phplift/transform";

export default defineTransform({
  id: "lcg-value-to-randomizer",
  since: "8.4",
  runsFrom: "8.3",
  summary: "Replace `lcg_value` with `Random\\Randomizer::getFloat`.",
  description:
    "Like `lcg_value`, the result is never 0 or 1, and leaves a sequence seeded with `mt_srand` undisturbed.",
  example: {
    before: "$chance = lcg_value();",
    after: "$chance = (new Random\\Randomizer())->getFloat(0, 1, Random\\IntervalBoundary::OpenOpen);",
  },
  calls: {
    lcg_value(call, file) {
      if (call.args.length > 0) return;
      const randomizer = file.spellClass("Random\\Randomizer", call);
      const boundary = file.spellClass("Random\\IntervalBoundary", call);
      file.replace(call, php`(new ${randomizer}())->getFloat(0, 1, ${boundary}::OpenOpen)`);
    },
  },
});
