<?php
// The PHP half of check-class-loading.js.
//   map FOLDER                        prints the class map as JSON
//   load FOLDER MAP-FILE FIRST LOG    loads the classes from that index on, and appends a line of JSON for each

namespace PhpLift\ClassLoading;

function phpFiles(string $folder, array &$seen): \Generator
{
    if (isset($seen[realpath($folder)])) {
        return;
    }
    $seen[realpath($folder)] = true;
    foreach (scandir($folder) as $name) {
        if ($name[0] !== '.' && is_dir("$folder/$name")) {
            yield from phpFiles("$folder/$name", $seen);
        } elseif (preg_match('/\.(php|inc)$/', $name) && is_readable("$folder/$name")) {
            yield "$folder/$name";
        }
    }
}

function classesIn(string $source): \Generator
{
    $tokens = array_values(array_filter(\PhpToken::tokenize($source), fn ($token) => !$token->isIgnorable()));
    $namespace = '';
    foreach ($tokens as $at => $token) {
        $next = $tokens[$at + 1] ?? $token;
        if ($token->is(T_NAMESPACE)) {
            $namespace = $next->is([T_STRING, T_NAME_QUALIFIED]) ? "$next->text\\" : '';
        } elseif ($token->is([T_CLASS, T_INTERFACE, T_TRAIT, T_ENUM]) && $next->is(T_STRING)) {
            yield $namespace . $next->text;
        }
    }
    preg_match_all('/class_alias\([^,]+,\s*[\'"]\\\\*([\w\\\\]+)[\'"]/', $source, $aliases);
    yield from str_replace('\\\\', '\\', $aliases[1]);
}

function classMap(string $folder): array
{
    $map = $seen = [];
    foreach (phpFiles($folder, $seen) as $path) {
        foreach (classesIn(file_get_contents($path)) as $class) {
            $map[$class] ??= substr($path, strlen($folder) + 1);
        }
    }
    return $map;
}

function load(string $folder, array $map, int $first, string $log): void
{
    $paths = array_change_key_case($map);
    $failures = [];
    // A file that threw is not run again, so each class that needs it gets the same failure.
    spl_autoload_register(function (string $class) use ($folder, $paths, &$failures): void {
        $path = $paths[strtolower($class)] ?? null;
        if ($path === null) {
            return;
        }
        try {
            (static fn () => require_once "$folder/$path")();
        } catch (\Throwable $error) {
            $failures[$path] = $error->getMessage();
        }
    });
    $current = null;
    $note = fn (string $class, ?string $failure) =>
        file_put_contents($log, json_encode([$class, $failure], JSON_INVALID_UTF8_SUBSTITUTE) . "\n", FILE_APPEND);
    register_shutdown_function(function () use (&$current, $note): void {
        if ($current !== null) {
            $note($current, error_get_last()['message'] ?? 'the file exits');
        }
    });
    foreach (array_slice(array_keys($map), $first) as $current) {
        error_clear_last();
        $exists = class_exists($current) || interface_exists($current, false) || trait_exists($current, false);
        $note($current, $exists ? null : $failures[$map[$current]] ?? 'the file does not declare it');
    }
    $current = null;
}

if ($argv[1] === 'map') {
    echo json_encode((object) classMap($argv[2]), JSON_INVALID_UTF8_SUBSTITUTE);
} else {
    load($argv[2], json_decode(file_get_contents($argv[3]), true), (int) $argv[4], $argv[5]);
}
