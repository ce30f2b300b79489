import type { Deprecation, PhpVersion } from "phplift/transform";

/** Each old name was an alias of the new one. The table of builtins says which targets have the new name. */
export const FUNCTIONS: Readonly<Record<string, string>> = {
  enchant_dict_add_to_personal: "enchant_dict_add",
  enchant_dict_is_in_session: "enchant_dict_is_added",
  imap_header: "imap_headerinfo",
  is_real: "is_float",
  mbereg: "mb_ereg",
  mbereg_match: "mb_ereg_match",
  mbereg_replace: "mb_ereg_replace",
  mbereg_search: "mb_ereg_search",
  mbereg_search_getpos: "mb_ereg_search_getpos",
  mbereg_search_getregs: "mb_ereg_search_getregs",
  mbereg_search_init: "mb_ereg_search_init",
  mbereg_search_pos: "mb_ereg_search_pos",
  mbereg_search_regs: "mb_ereg_search_regs",
  mbereg_search_setpos: "mb_ereg_search_setpos",
  mberegi: "mb_eregi",
  mberegi_replace: "mb_eregi_replace",
  mbregex_encoding: "mb_regex_encoding",
  mbsplit: "mb_split",
  mysqli_execute: "mysqli_stmt_execute",
  pg_clientencoding: "pg_client_encoding",
  pg_cmdtuples: "pg_affected_rows",
  pg_errormessage: "pg_last_error",
  pg_fieldisnull: "pg_field_is_null",
  pg_fieldname: "pg_field_name",
  pg_fieldnum: "pg_field_num",
  pg_fieldprtlen: "pg_field_prtlen",
  pg_fieldsize: "pg_field_size",
  pg_fieldtype: "pg_field_type",
  pg_freeresult: "pg_free_result",
  pg_getlastoid: "pg_last_oid",
  pg_loclose: "pg_lo_close",
  pg_locreate: "pg_lo_create",
  pg_loexport: "pg_lo_export",
  pg_loimport: "pg_lo_import",
  pg_loopen: "pg_lo_open",
  pg_loread: "pg_lo_read",
  pg_loreadall: "pg_lo_read_all",
  pg_lounlink: "pg_lo_unlink",
  pg_lowrite: "pg_lo_write",
  pg_numfields: "pg_num_fields",
  pg_numrows: "pg_num_rows",
  pg_result: "pg_fetch_result",
  pg_setclientencoding: "pg_set_client_encoding",
  read_exif_data: "exif_read_data",
  set_socket_blocking: "stream_set_blocking",
  socket_set_timeout: "stream_set_timeout",
};

/** The new name, and the first version that has it. */
export const CONSTANTS: ReadonlyMap<string, [string, PhpVersion]> = new Map([
  ["FILTER_SANITIZE_MAGIC_QUOTES", ["FILTER_SANITIZE_ADD_SLASHES", "7.3"]],
  ["PGSQL_LIBPQ_VERSION_STR", ["PGSQL_LIBPQ_VERSION", "8.0"]],
  ["U_MULTIPLE_DECIMAL_SEPERATORS", ["U_MULTIPLE_DECIMAL_SEPARATORS", "5.3"]],
]);

/** Constants whose value is 0. */
export const ZEROS: ReadonlySet<string> = new Set(["FILE_BINARY", "FILE_TEXT", "NIL"]);

/** Flags that had a value but no effect. */
export const IDLE_FLAGS: ReadonlySet<string> = new Set(["FILTER_FLAG_HOST_REQUIRED", "FILTER_FLAG_SCHEME_REQUIRED"]);

export interface ClassConstantRename {
  owner: string;
  /** The part of the old name that goes. */
  prefix: RegExp;
  newOwner: string;
  newPrefix?: string;
  since: PhpVersion;
  objection: Deprecation;
}

const PDO_DRIVERS = { since: "8.4", objection: { deprecated: "8.5" } } as const;

export const CLASS_CONSTANTS: readonly ClassConstantRename[] = [
  { owner: "PDO", prefix: /^DBLIB_/, newOwner: "Pdo\\Dblib", ...PDO_DRIVERS },
  { owner: "PDO", prefix: /^FB_/, newOwner: "Pdo\\Firebird", ...PDO_DRIVERS },
  { owner: "PDO", prefix: /^MYSQL_/, newOwner: "Pdo\\Mysql", ...PDO_DRIVERS },
  { owner: "PDO", prefix: /^ODBC_/, newOwner: "Pdo\\Odbc", ...PDO_DRIVERS },
  { owner: "PDO", prefix: /^PGSQL_(?=ATTR_)/, newOwner: "Pdo\\Pgsql", ...PDO_DRIVERS },
  { owner: "PDO", prefix: /^SQLITE_/, newOwner: "Pdo\\Sqlite", ...PDO_DRIVERS },
  {
    owner: "ZipArchive",
    prefix: /^OPSYS_Z_(?=CPM$)/,
    newOwner: "ZipArchive",
    newPrefix: "OPSYS_",
    since: "8.0",
    objection: { removed: "8.0" },
  },
];

export interface MethodRename {
  owner: string;
  newName: string;
  deprecated: PhpVersion;
}

/** By the old name in lower case. */
export const METHODS: Readonly<Record<string, MethodRename>> = {
  attach: { owner: "SplObjectStorage", newName: "offsetSet", deprecated: "8.5" },
  contains: { owner: "SplObjectStorage", newName: "offsetExists", deprecated: "8.5" },
  detach: { owner: "SplObjectStorage", newName: "offsetUnset", deprecated: "8.5" },
};
