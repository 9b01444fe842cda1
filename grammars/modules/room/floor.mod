module floor;

let length = 5;
let width = 4;
let chimney = 2;
pub let area = length * width - chimney;
