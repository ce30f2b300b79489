<?php
// Prints what this PHP declares as JSON, keyed as in data/builtins.tsv. Runs on PHP 7.4 and later.

error_reporting(E_ALL & ~E_DEPRECATED);

function typeText($type) {
    return $type === null ? null : preg_replace(['/^\?(.*)/', '/[()]/'], ['$1|null', ''], (string) $type);
}

function visibility($member) {
    return $member->isPrivate() ? 'private' : ($member->isProtected() ? 'protected' : null);
}

function present(array $fields) {
    return array_filter($fields, fn($value) => $value !== null && $value !== false);
}

function deprecation($subject) {
    if (!$subject->isDeprecated()) return null;
    $attributes = method_exists($subject, 'getAttributes') ? $subject->getAttributes('Deprecated') : [];
    return $attributes ? $attributes[0]->getArguments() + ['message' => ''] : ['message' => ''];
}

function parameter(ReflectionParameter $parameter) {
    $hasDefault = preg_match('/ = (.*) \]$/s', (string) $parameter, $default) && $default[1] !== '<default>';
    return present([
        'name' => $parameter->getName(),
        'type' => typeText($parameter->getType()),
        'byRef' => $parameter->isPassedByReference(),
        'variadic' => $parameter->isVariadic(),
        'optional' => $parameter->isOptional(),
        'default' => $hasDefault ? $default[1] : null,
    ]);
}

function signature(ReflectionFunctionAbstract $function) {
    $isTentative = PHP_VERSION_ID >= 80100 && $function->hasTentativeReturnType();
    return present([
        'name' => $function->getName(),
        'parameters' => array_map('parameter', $function->getParameters()),
        'returns' => typeText($isTentative ? $function->getTentativeReturnType() : $function->getReturnType()),
        'isTentative' => $isTentative,
        'deprecation' => deprecation($function),
    ]);
}

// Before 8.3, reading a constant is the only way to learn that it is deprecated.
function constantFacts($name) {
    $deprecation = null;
    set_error_handler(function ($level, $message) use (&$deprecation) {
        preg_match('/is deprecated(?: since (\d\.\d))?,? ?(.*)/', $message, $parts);
        $deprecation = present(['since' => ($parts[1] ?? '') ?: null, 'message' => $parts[2] ?? '']);
    });
    $value = constant($name);
    restore_error_handler();
    $types = ['integer' => 'int', 'double' => 'float', 'boolean' => 'bool', 'string' => 'string', 'array' => 'array'];
    $type = is_object($value) ? get_class($value) : $types[gettype($value)] ?? null;
    return present(['valueType' => $type, 'deprecation' => $deprecation]);
}

function classEntries(ReflectionClass $class) {
    $id = strtolower($class->name);
    $isEnum = PHP_VERSION_ID >= 80100 && $class->isEnum();
    $attributes = PHP_VERSION_ID >= 80000 ? array_map(fn($one) => $one->getName(), $class->getAttributes()) : [];
    $entries = ["class:$id" => present([
        'name' => $class->name,
        'type' => $class->isInterface() ? 'interface' : ($isEnum ? 'enum' : 'class'),
        'isFinal' => $class->isFinal(),
        'isAbstract' => !$class->isInterface() && $class->isAbstract(),
        'isReadonly' => PHP_VERSION_ID >= 80200 && $class->isReadOnly(),
        'parent' => $class->getParentClass() ? $class->getParentClass()->name : null,
        'interfaces' => $class->getInterfaceNames() ?: null,
        'attributes' => $attributes ?: null,
    ])];
    $isOwn = fn($member) => $member->getDeclaringClass()->name === $class->name;
    foreach (array_filter($class->getMethods(), $isOwn) as $method) {
        $entries["method:$id::" . strtolower($method->name)] = signature($method) + present([
            'visibility' => visibility($method),
            'isStatic' => $method->isStatic(),
            'isAbstract' => $method->isAbstract(),
            'isFinal' => $method->isFinal(),
        ]);
    }
    foreach (array_filter($class->getProperties(), $isOwn) as $property) {
        $entries["property:$id::$property->name"] = present([
            'name' => $property->name,
            'type' => typeText($property->getType()),
            'visibility' => visibility($property),
            'isStatic' => $property->isStatic(),
            'isReadonly' => PHP_VERSION_ID >= 80100 && $property->isReadOnly(),
        ]);
    }
    foreach (array_filter($class->getReflectionConstants(), $isOwn) as $constant) {
        $entries["classConstant:$id::$constant->name"] = constantFacts("$class->name::$constant->name") + present([
            'name' => $constant->name,
            'type' => PHP_VERSION_ID >= 80300 ? typeText($constant->getType()) : null,
        ]);
    }
    return $entries;
}

$extensions = [];
foreach (get_loaded_extensions() as $name) {
    $extension = new ReflectionExtension($name);
    $entries = [];
    foreach ($extension->getFunctions() as $function) {
        $entries['function:' . strtolower($function->name)] = signature($function);
    }
    foreach ($extension->getClasses() as $class) $entries += classEntries($class);
    foreach (array_keys($extension->getConstants()) as $constant) {
        $entries["constant:$constant"] = ['name' => $constant] + constantFacts($constant);
    }
    $extensions[strtolower($name)] = (object) $entries;
}
echo json_encode(['version' => PHP_MAJOR_VERSION . '.' . PHP_MINOR_VERSION, 'extensions' => $extensions]);
