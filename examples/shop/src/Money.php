<?php

namespace Shop;

final class Money
{
    private int $cents;
    private string $currency;

    public function __construct(int $cents, string $currency)
    {
        $this->cents = $cents;
        $this->currency = $currency;
    }

    public function times(int $factor): self
    {
        return new self($this->cents * $factor, $this->currency);
    }

    public function format(): string
    {
        $amount = number_format($this->cents / 100, 2);

        return "${amount} {$this->currency}";
    }
}
