// The tiles for a floor, and what they cost.
module main;

import floor;
import shop;

let tiles = floor.area * shop.tiles_per_square_metre;

print tiles;
print tiles * shop.price;
