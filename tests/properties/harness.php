<?php
// What the generated samples use, and how each call is observed.

final class Failure extends Exception
{
}

class Item
{
    const A = 1, AB = 2;

    public static $shared;
    public string $label = 'ab';
    public array $list = ['k' => 1];
    public ?Item $next;

    public function __construct(?Item $next = null)
    {
        $this->next = $next;
    }

    public function size(): int
    {
        return count($this->list);
    }

    public function echo($value)
    {
        return trace($value);
    }

    public function rename(): string
    {
        return $this->label .= 'b';
    }

    public function advance(): Item
    {
        return $this->next = new Item($this->next);
    }
}

/** Claims to have every element and gives null for each; has every property and admits to none. */
class Hollow implements ArrayAccess
{
    public function offsetExists($key): bool
    {
        return trace('exists') !== null;
    }

    #[\ReturnTypeWillChange]
    public function offsetGet($key)
    {
        return trace(null);
    }

    public function offsetSet($key, $value): void
    {
        trace('set');
    }

    public function offsetUnset($key): void
    {
    }

    public function __get($name)
    {
        return trace($name);
    }

    public function __set($name, $value)
    {
        trace($name);
    }
}

class Text
{
    public function __toString()
    {
        return trace('ab');
    }
}

function describe($value, int $depth = 0): string
{
    if (!is_array($value) && !is_object($value)) {
        return var_export($value, true);
    }
    $text = is_object($value) ? get_class($value) : '';
    foreach ($depth < 4 ? (array) $value : [] as $key => $element) {
        $text .= " $key=" . describe($element, $depth + 1);
    }
    return "[$text]";
}

function trace($value)
{
    echo '<', describe($value), '>';
    return $value;
}

function text($value): string
{
    return trace($value);
}

function rows($value): array
{
    return trace($value);
}

/** Prints what the call prints and gives, on one line; after a warning or an error, a line that starts with "!". */
function observe(string $sample, array $arguments): void
{
    $trouble = '';
    set_error_handler(function (int $level, string $message) use (&$trouble) {
        $trouble .= $level === E_DEPRECATED ? '' : "! $message ";
    });
    Item::$shared = null;
    ob_start();
    try {
        echo describe($sample(...$arguments));
    } catch (Failure $failure) {
        echo 'throws ', $failure->getMessage();
    } catch (Error $error) {
        $trouble .= '! ' . $error->getMessage();
    }
    echo strtr($trouble . ob_get_clean() . describe([$arguments, Item::$shared]), "\n", ' '), "\n";
    restore_error_handler();
}

