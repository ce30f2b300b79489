declare const PHPLIFT_VERSION: string;
declare const PHPLIFT_BUILD: string;

export const VERSION: string = PHPLIFT_VERSION;

/** A hash of the sources and data that this build was made from. No build reads another's cache. */
export const BUILD: string = PHPLIFT_BUILD;
