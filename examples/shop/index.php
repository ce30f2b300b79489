<?php

require __DIR__ . '/src/Money.php';
require __DIR__ . '/src/Cart.php';

$cart = new Shop\Cart();
$cart->add(filter_var('TEA-1', FILTER_SANITIZE_STRING), '2');
$cart->add('GIFT-7');

echo $cart->shipping('europe')->times(count($cart))->format(), $cart->isGift('GIFT-7') ? ', wrapped' : '', "\n";
