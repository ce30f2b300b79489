<?php

function area(float $radius): float
{
    return M_PI * pow($radius + 1, 2);
}
