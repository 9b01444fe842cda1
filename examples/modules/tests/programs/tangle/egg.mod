module egg;
import hen;
pub let weight = hen.feed;
