<?php

namespace Shop;

class Cart implements \Countable
{
    /** @var array<string, int> */
    private array $quantities = [];

    public function add(string $code, string $quantity = null): void
    {
        $before = isset($this->quantities[$code]) ? $this->quantities[$code] : 0;
        $this->quantities[$code] = $before + (integer) ($quantity ?? 1);
    }

    public function count()
    {
        return count($this->quantities);
    }

    public function isGift(string $code): bool
    {
        return strpos($code, 'GIFT-') === 0;
    }

    public function shipping(string $zone): Money
    {
        switch ($zone) {
            case 'home':
                return new Money(300, 'EUR');
            case 'europe':
                return new Money(900, 'EUR');
            default:
                return new Money(2500, 'EUR');
        }
    }
}
