import type { Lifetime } from "phplift/transform";
import { byEachName } from "../../shared/findings.js";

function inExtension(extension: string, names: string, lifetime: Lifetime): Record<string, Lifetime> {
  return { [names.replace(/\w+/g, `${extension}_$&`)]: { ...lifetime, extension } };
}

const MCRYPT: Lifetime = {
  extension: "mcrypt",
  deprecated: "7.1",
  removed: "7.2",
  advice: "port the code to OpenSSL or Sodium",
};
const EREG: Lifetime = { extension: "ereg", deprecated: "5.3", removed: "7.0" };

/** What the table of builtins lacks or dates too late: it starts at PHP 7.4, and not every build had every extension. */
export const UNLISTED_FUNCTIONS = byEachName<Lifetime>({
  ...inExtension(
    "mysql",
    `affected_rows client_encoding close connect create_db data_seek db_name db_query drop_db errno error escape_string
    fetch_array fetch_assoc fetch_field fetch_lengths fetch_object fetch_row field_flags field_len field_name field_seek
    field_table field_type free_result get_client_info get_host_info get_proto_info get_server_info info insert_id
    list_dbs list_fields list_processes list_tables num_fields num_rows numfields numrows pconnect ping query
    real_escape_string result select_db set_charset stat tablename thread_id unbuffered_query`,
    { deprecated: "5.5", removed: "7.0", advice: "port the code to mysqli or PDO" },
  ),
  ...inExtension(
    "mssql",
    `bind close connect data_seek execute fetch_array fetch_assoc fetch_batch fetch_field fetch_object fetch_row
    field_length field_name field_seek field_type free_result free_statement get_last_message guid_string init
    min_error_severity min_message_severity next_result num_fields num_rows pconnect query result rows_affected select_db`,
    { removed: "7.0", advice: "port the code to PDO or sqlsrv" },
  ),
  ...inExtension(
    "mcrypt",
    `cbc cfb create_iv decrypt ecb enc_get_algorithms_name enc_get_block_size enc_get_iv_size enc_get_key_size
    enc_get_modes_name enc_get_supported_key_sizes enc_is_block_algorithm enc_is_block_algorithm_mode enc_is_block_mode
    enc_self_test encrypt generic generic_deinit generic_end generic_init get_block_size get_cipher_name get_iv_size
    get_key_size list_algorithms list_modes module_close module_get_algo_block_size module_get_algo_key_size
    module_get_supported_key_sizes module_is_block_algorithm module_is_block_algorithm_mode module_is_block_mode
    module_open module_self_test ofb`,
    MCRYPT,
  ),
  mdecrypt_generic: MCRYPT,
  ...inExtension("wddx", "add_vars deserialize packet_end packet_start serialize_value serialize_vars", {
    removed: "7.4",
    advice: "exchange the data as JSON",
  }),
  "ereg eregi sql_regcase": { ...EREG, advice: "use preg_match(), with delimiters around the pattern" },
  "ereg_replace eregi_replace": { ...EREG, advice: "use preg_replace(), with delimiters around the pattern" },
  "split spliti": { ...EREG, advice: "use explode(), or preg_split() for a pattern" },
  "session_register session_unregister session_is_registered": { removed: "5.4", advice: "use $_SESSION directly" },
  "define_syslog_variables import_request_variables": {
    removed: "5.4",
    advice: "name the constants or $_REQUEST keys",
  },
  "set_magic_quotes_runtime magic_quotes_runtime": { removed: "7.0", advice: "remove the call: magic quotes are gone" },
  "call_user_method call_user_method_array": { removed: "7.0", advice: "call the method as $object->$name(...$args)" },
  set_socket_blocking: { removed: "7.0", advice: "use stream_set_blocking()" },
  datefmt_set_timezone_id: { removed: "7.0", advice: "use datefmt_set_timezone()" },
  gmp_random: { deprecated: "7.2", removed: "8.0", advice: "use gmp_random_bits() or gmp_random_range()" },
  imap_header: { removed: "8.0", advice: "use imap_headerinfo()" },
  ldap_sort: { deprecated: "7.0", removed: "8.0", advice: "sort the entries in PHP, or pass a sort control" },
  "ldap_control_paged_result ldap_control_paged_result_response": {
    deprecated: "7.4",
    removed: "8.0",
    advice: "pass LDAP_CONTROL_PAGEDRESULTS among the controls of ldap_search()",
  },
  "oci_internal_debug ociinternaldebug": { removed: "8.0", advice: "remove the call" },
  ...inExtension(
    "enchant",
    "broker_free broker_free_dict broker_get_dict_path broker_set_dict_path dict_add_to_personal dict_is_in_session",
    { deprecated: "8.0" },
  ),
  odbc_result_all: { deprecated: "8.1" },
  strptime: { deprecated: "8.1", advice: "use date_parse_from_format(), or IntlDateFormatter::parse() for a locale" },
  ldap_connect_wallet: { deprecated: "8.5", advice: "use ldap_connect() with an OpenLDAP build" },
});

/** For the functions of which PHP itself says nothing, or nothing to act on. */
export const ADVICE = byEachName({
  assert_options: "Remove the call, set zend.assertions in php.ini, and catch AssertionError.",
  convert_cyr_string: "Use mb_convert_encoding() or iconv().",
  create_function: "Write a closure.",
  each: "Use foreach, or key(), current() and next().",
  "enchant_broker_free enchant_broker_free_dict": "Unset the object.",
  enchant_dict_add_to_personal: "Use enchant_dict_add().",
  enchant_dict_is_in_session: "Use enchant_dict_is_added().",
  "fgetss gzgetss": "Read the line, then call strip_tags().",
  "get_magic_quotes_gpc get_magic_quotes_runtime": "It gave false since PHP 5.4, so keep only that branch.",
  hebrevc: "Use nl2br(hebrev($text)).",
  "image2wbmp jpeg2wbmp png2wbmp": "Load the image and save it with imagewbmp().",
  is_real: "Use is_float().",
  "mhash mhash_count mhash_get_block_size mhash_get_hash_name mhash_keygen_s2k": "Use the hash_*() functions.",
  money_format: "Use NumberFormatter::formatCurrency().",
  odbc_result_all: "Fetch the rows and print the table yourself.",
  read_exif_data: "Use exif_read_data().",
  restore_include_path: "Use ini_restore('include_path').",
  "strftime gmstrftime": "Use date() or gmdate(), or IntlDateFormatter for names in the user's language.",
  "utf8_decode utf8_encode": "Use mb_convert_encoding() between 'ISO-8859-1' and 'UTF-8'.",
  "zip_entry_close zip_entry_open": "Use ZipArchive.",
});
