// The build makes this module from the files in transforms/, so that the engine names no transform.
declare module "phplift:transforms" {
  const transforms: readonly import("./rewrite/transform.js").Transform[];
  export default transforms;
}
