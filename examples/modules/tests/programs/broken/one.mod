module one;
let x = 1 +;
