//! Tests of the library and the command line from outside. They share one binary, to link once.

mod support;

mod command_line;
mod gases;
mod help;
mod pictures;
mod reference;
mod simulate;
mod spectrum;
mod sweep;
