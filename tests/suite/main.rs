//! Tests of the library and the command line from outside. They share one binary, to link once.

mod support;

mod audit;
mod certificates;
mod claims_file;
mod command_line;
#[cfg(target_arch = "x86_64")]
mod float_model;
mod gases;
mod help;
mod limits;
mod lost_files;
mod misprints;
mod mode;
mod pictures;
mod range;
mod reference;
mod region;
mod rising;
mod saved_again;
mod simulate;
mod spectrum;
mod sweep;
mod trust_boundary;
mod waiting;
