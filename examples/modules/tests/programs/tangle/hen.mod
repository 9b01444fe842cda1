module hen;
import egg;
let feed = 120;
