//! Makes names that differ only in their Unicode form one name: an "ü" may be one character or two.

use crate::shop::spec::{ChangeoverSpec, ShopSpec};
use std::collections::{HashMap, HashSet};
use unicode_normalization::UnicodeNormalization;

/// Each family keeps its first spelling, and `after` takes that of the job.
pub(super) fn unify(spec: &mut ShopSpec) {
    let mut families = Spellings::default();
    for stage in &mut spec.stages {
        families.in_table(&mut stage.changeover);
        for machine in &mut stage.machines {
            machine.changeover.iter_mut().for_each(|own| families.in_table(own));
            machine.family.iter_mut().for_each(|family| families.respell(family));
        }
    }
    spec.jobs.iter_mut().flat_map(|job| &mut job.family).for_each(|family| families.respell(family));

    let accented: HashSet<String> =
        spec.jobs.iter().map(|job| &job.name).filter(|name| !name.is_ascii()).cloned().collect();
    let mut jobs = Spellings::default();
    spec.jobs.iter().for_each(|job| jobs.respell(&mut job.name.clone()));
    let unknown = spec.jobs.iter_mut().flat_map(|job| &mut job.after).filter(|name| !accented.contains(*name));
    unknown.for_each(|name| jobs.respell(name));
}

/// The first spelling of each name, by its composed form.
#[derive(Default)]
struct Spellings(HashMap<String, String>);

impl Spellings {
    fn respell(&mut self, name: &mut String) {
        if !name.is_ascii() {
            let first = self.0.entry(name.nfc().collect()).or_insert_with(|| name.clone());
            name.clone_from(first);
        }
    }

    fn in_table(&mut self, changeover: &mut ChangeoverSpec) {
        let ChangeoverSpec::Table(rows) = changeover else { return };
        for (from, row) in rows {
            self.respell(from);
            row.iter_mut().for_each(|(to, _)| self.respell(to));
        }
    }
}
