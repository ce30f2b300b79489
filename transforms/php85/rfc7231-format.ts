import { defineTransform, memberName, quoteString, verbatim } from "phplift/transform";

const FORMAT = verbatim(quoteString(String.raw`D, d M Y H:i:s \G\M\T`));

export default defineTransform({
  id: "rfc7231-format",
  since: "8.5",
  summary: "Write out the format that `DATE_RFC7231` and `DateTimeInterface::RFC7231` stand for.",
  description: "PHP deprecates the constants because the format says GMT whatever the date's time zone. It still does.",
  example: { before: "gmdate(DATE_RFC7231);", after: String.raw`gmdate('D, d M Y H:i:s \G\M\T');` },
  holdsBack: ["the constant is read through `static` or an object, where a subclass may have its own"],
  fixes: {
    deprecated: "8.5",
    advice: String.raw`RFC7231 ignores the time zone; format a UTC date as 'D, d M Y H:i:s \G\M\T'.`,
  },
  visit: {
    constant(constant, file) {
      if (constant.name.text.endsWith("DATE_RFC7231") && file.builtinConstant(constant)) file.replace(constant, FORMAT);
    },
    classConstant(constant, file) {
      if (memberName(constant) !== "RFC7231") return;
      const holder = constant.class;
      const className = holder.kind === "name" ? file.resolveClass(holder) : file.typeOf(holder).classes?.[0];
      if (file.project.memberOf(className, "classConstant", "RFC7231")?.declaredIn.origin !== "builtin") return;
      if (holder.kind !== "name" || holder.text.toLowerCase() === "static")
        return file.skip(constant, "a subclass may have its own constant");
      file.replace(constant, FORMAT);
    },
  },
});
