//! An assembly's whole metadata, and the state of one walk over it.

use std::cell::{Cell, OnceCell};
use std::io::{Read, Seek};

use aspectlint_summary::{AttributeTarget, FileSummary, Keyword, Name, Scope};
use rustc_hash::FxHashMap;

use crate::bytes::Source;
use crate::names::top_level_types;
use crate::schema::{SCHEMA, Table, type_def};
use crate::tables::{Row, Tables};
use crate::{Error, Limit, MAX_STEPS, MIN_STEPS, Result, STEPS_PER_BYTE, TypeId};

pub struct Assembly(Tables);

/// One walk over the metadata. Its methods are spread over the files of this crate by subject.
pub(crate) struct Walk<'a> {
    pub(crate) tables: &'a Tables,
    pub(crate) keeps_private: bool,
    /// The underlying type of each enum of this assembly, by its dotted name.
    pub(crate) enums: OnceCell<FxHashMap<String, Keyword>>,
    /// The attributes that PostSharp keeps in one place, by their `AttributeId`.
    pub(crate) pool: OnceCell<FxHashMap<i64, Row>>,
    /// The types directly inside each type.
    pub(crate) nested: OnceCell<FxHashMap<Row, Vec<Row>>>,
    steps_left: Cell<u64>,
}

impl Assembly {
    pub fn read(input: &mut (impl Read + Seek)) -> Result<Self> {
        let mut source = Source::new(input)?;
        let tables = Tables::read(&mut source, &SCHEMA.map(|(table, _)| table))?;
        tables.with_strings(&mut source)?.with_blobs(&mut source).map(Self)
    }

    /// Every type and member that was written in the source, and the assembly's attributes.
    pub fn summarise(&self) -> Result<FileSummary> {
        let types: Vec<_> = top_level_types(&self.0)?.iter().map(|ty| ty.id).collect();
        Walk::new(&self.0, true).summary(&types)
    }

    /// The assembly's attributes and only these types, with the types nested in them. Private
    /// members and types are left out, but for constructors and explicit implementations.
    pub fn summarise_types(&self, types: &[TypeId]) -> Result<FileSummary> {
        Walk::new(&self.0, false).summary(types)
    }
}

impl<'a> Walk<'a> {
    fn new(tables: &'a Tables, keeps_private: bool) -> Self {
        let steps_left =
            Cell::new((MIN_STEPS + tables.layout.size * STEPS_PER_BYTE).min(MAX_STEPS));
        Self {
            tables,
            keeps_private,
            enums: OnceCell::new(),
            pool: OnceCell::new(),
            nested: OnceCell::new(),
            steps_left,
        }
    }

    pub(crate) fn spend(&self, steps: usize) -> Result<()> {
        let left = self.steps_left.get().checked_sub(steps as u64);
        self.steps_left.set(left.unwrap_or(0));
        left.map(drop).ok_or(Error::PastLimit(Limit::Work))
    }

    /// Pays for a copy of this much text.
    pub(crate) fn spend_bytes(&self, length: usize) -> Result<()> {
        self.spend(1 + length / 32)
    }

    pub(crate) fn intern(&self, text: &str) -> Result<Name> {
        self.spend_bytes(text.len())?;
        Ok(text.into())
    }

    /// The parts of a namespace's name.
    pub(crate) fn namespace_parts(&self, namespace: &str) -> Result<Vec<Name>> {
        namespace.split('.').filter(|part| !part.is_empty()).map(|part| self.intern(part)).collect()
    }

    fn summary(&self, types: &[TypeId]) -> Result<FileSummary> {
        let mut summary = FileSummary { scopes: vec![Scope::default()], ..FileSummary::default() };
        for (table, target) in
            [(Table::Assembly, AttributeTarget::Assembly), (Table::Module, AttributeTarget::Module)]
        {
            summary.attributes.extend(self.attributes(Row { table, number: 1 })?.aimed_at(target));
        }
        let mut scopes = FxHashMap::from_iter([("", 0)]);
        for id in types {
            let namespace = self.tables.text(id.row(), type_def::NAMESPACE)?;
            let next = summary.scopes.len() as u32;
            let scope = *scopes.entry(namespace).or_insert(next);
            if scope == next {
                let namespace = self.namespace_parts(namespace)?;
                let namespace =
                    namespace.iter().map(Name::as_str).collect::<Vec<_>>().join(".").into();
                summary.scopes.push(Scope { parent: Some(0), namespace, usings: Box::default() });
            }
            self.add_top_level_type(id.row(), scope, &mut summary.types)?;
        }
        self.undo_multicasting(&mut summary)?;
        Ok(summary)
    }
}
