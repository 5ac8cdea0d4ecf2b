//! Tests through the public interface and the program, one module a capability.

mod agents;
mod agents_under_rules;
mod bounds_under_rules;
mod checker;
mod comparators;
mod explain;
mod files_and_signals;
mod generate;
mod models;
mod optima;
mod proofs;
mod reading;
mod released;
mod replanning;
mod results;
mod schema;
mod search;
mod serializing;
mod solve_command;
mod solvers;
mod study;
mod support;
mod tiny;
mod workbook_output;
