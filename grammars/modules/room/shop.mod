module shop;

let cost = 2; // not for customers
pub let price = cost + 1;
pub let tiles_per_square_metre = 4 * 4;
