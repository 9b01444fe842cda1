//! `agc run --keep-going`
