//! Finds stages, machines and pools by name.

use super::spec::{PoolSpec, StageSpec};
use crate::wording::{quoted, suggestion};
use crate::{Error, Result};
use std::collections::HashMap;

/// The stages, the pools, or the machines of one stage.
pub(crate) struct Directory<'a> {
    noun: &'static str,
    pub names: Vec<&'a str>,
    numbers: HashMap<&'a str, usize>,
}

/// All that a job can name.
pub(crate) struct Plant<'a> {
    pub stages: Directory<'a>,
    /// For each stage.
    pub machines: Vec<Directory<'a>>,
    pub pools: Directory<'a>,
}

impl<'a> Directory<'a> {
    fn new(noun: &'static str, names: impl Iterator<Item = &'a String>) -> Self {
        let names: Vec<&str> = names.map(String::as_str).collect();
        Self { noun, numbers: names.iter().copied().zip(0..).collect(), names }
    }

    pub fn of_pools(pools: &'a [PoolSpec]) -> Self {
        Self::new("pool", pools.iter().map(|pool| &pool.name))
    }

    pub fn has(&self, name: &str) -> bool {
        self.numbers.contains_key(name)
    }

    pub fn number(&self, name: &str) -> Result<usize> {
        self.numbers.get(name).copied().ok_or_else(|| {
            let noun = self.noun;
            let help = if self.names.is_empty() {
                format!("the shop has no {noun}s yet: list it under `{noun}s`")
            } else {
                suggestion(name, self.names.iter().copied())
            };
            Error::input(format!("unknown {noun} {}", quoted(name))).with_help(help)
        })
    }
}

impl<'a> Plant<'a> {
    pub fn new(stages: &'a [StageSpec], pools: &'a [PoolSpec]) -> Self {
        let of_stage = |stage: &'a StageSpec| Directory::new("machine", stage.machines.iter().map(|each| &each.name));
        Self {
            stages: Directory::new("stage", stages.iter().map(|stage| &stage.name)),
            machines: stages.iter().map(of_stage).collect(),
            pools: Directory::of_pools(pools),
        }
    }
}
