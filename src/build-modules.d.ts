// The modules that scripts/build.js makes.

/** The files in transforms/, so that the engine names no transform. */
declare module "phplift:transforms" {
  const transforms: readonly import("./rewrite/transform.js").Transform[];
  export default transforms;
}

/** The parts of the HTML report, from src/report/html/. */
declare module "phplift:page" {
  export const markup: string;
  export const script: string;
  export const style: string;
}
