//! `pools`, and the `needs` that draw on them.

use super::{Reader, named};
use crate::input::document::{Fields, Node};
use crate::input::values::whole_number;
use crate::shop::spec::{Hours, PoolSpec};
use crate::shop::{Directory, Need, added_up};
use crate::wording::quoted;
use crate::{Error, Result, limits};
use std::collections::HashSet;

pub const KEYS: &[&str] = &["name", "size", "shifts", "holidays", "down"];

impl Reader {
    pub(super) fn pools(&mut self, list: Node) -> Result<Vec<PoolSpec>> {
        let items = list.items("a list of pools, like [{name: welders, size: 2}]")?;
        limits::POOLS.check(items.clone().count()).map_err(|error| error.at(list.origin))?;
        let pools: Vec<PoolSpec> = items.map(|node| self.pool(node)).collect::<Result<_>>()?;
        // Otherwise the needs would be blamed.
        let mut seen = HashSet::new();
        match pools.iter().find(|pool| !seen.insert(&pool.name)) {
            Some(twice) => Err(Error::input(format!("the pool name {} is given twice", quoted(&twice.name)))
                .with_help("give each pool a name of its own")
                .at(twice.origin)),
            None => Ok(pools),
        }
    }

    fn pool(&mut self, node: Node) -> Result<PoolSpec> {
        let pool = if node.is_map() {
            named(node, "pool", String::new, |name, fields| self.described_pool(node, name, &fields))?
        } else {
            PoolSpec { origin: node.origin, name: node.name()?.to_owned(), size: 1, hours: Hours::default() }
        };
        if pool.name.is_empty() {
            return Err(Error::input("a pool has no `name`")
                .with_help("give it the name by which `needs` asks for it, like {name: welders, size: 2}")
                .at(node.origin));
        }
        Ok(pool)
    }

    fn described_pool(&mut self, node: Node, name: &str, fields: &Fields) -> Result<PoolSpec> {
        fields.allow_only(KEYS)?;
        let size = fields.parse("size", |text| whole_number(text, "units", 1))?.unwrap_or(1);
        Ok(PoolSpec { origin: node.origin, name: name.to_owned(), size, hours: self.hours(fields)? })
    }
}

/// Units by pool, or one unit of each pool that is named.
pub(super) fn needs(node: Node, pools: &Directory) -> Result<Vec<Need>> {
    let pool = |name: Node| pools.number(name.name()?).map_err(|error| error.at(name.origin));
    let mut needs = Vec::new();
    if node.is_map() {
        for (name, units) in node.pairs("units by pool")? {
            let pool = pool(name)?;
            let units = if units.is_null() { 1 } else { units.parse(|text| whole_number(text, "units", 0))? };
            needs.push(Need { pool, units });
        }
    } else {
        for name in node.one_or_more() {
            if name.is_map() || name.is_list() {
                return Err(name.unexpected("a pool's name, or in place of the list a map like {welders: 2}"));
            }
            needs.push(Need { pool: pool(name)?, units: 1 });
        }
    }
    Ok(added_up(needs))
}
