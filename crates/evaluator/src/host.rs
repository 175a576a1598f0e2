//! How a weaver's API plugs in.

use std::cell::RefCell;

use aspectlint_indexer::{DeclId, Graph, Location, Type};
use aspectlint_summary::{Name, Span};

use crate::{Evaluator, Item, Unknown, Value, Verdict};

/// Answers for the values and classes of one weaver. None means "not mine".
///
/// The host is asked before the evaluator's own knowledge of .NET, about everything except the
/// members that users declare in source. It gets extension methods as instance methods, and it is
/// asked about unknown receivers too.
///
/// To record an effect, keep it in a `RefCell` together with [`Evaluator::doubt`] and
/// [`Call::location`]. A loop of unknown length is run more than once, so effects in doubt can
/// repeat. Do not hold a borrow while calling back into the evaluator.
#[allow(unused_variables)]
pub trait Host {
    /// Whether a class is the weaver's own API, whose source is never run even when it is there.
    ///
    /// For such a class, and for any compiled one, the catalog's twin is run if the host gives no
    /// answer. In the catalog, the body `=> default` stands for one that is not known.
    fn owns(&self, graph: &Graph, class: DeclId) -> bool {
        false
    }

    /// Reads a property or field.
    fn get(&self, evaluator: &mut Evaluator<'_>, receiver: &Receiver, name: Name) -> Option<Value> {
        None
    }

    /// Calls a method. A constructor is `.ctor` on its class, an indexer `get_Item`, an assignment
    /// `set_Name`, and text is made with `ToString`.
    fn call(&self, evaluator: &mut Evaluator<'_>, call: &Call) -> Option<Value> {
        None
    }

    /// Tests the type of a [`Value::Handle`], [`Value::Host`] or [`Value::Type`].
    fn is_instance(
        &self,
        evaluator: &mut Evaluator<'_>,
        value: &Value,
        ty: &Type,
    ) -> Option<Verdict> {
        None
    }

    /// Compares two values that are not identical, of which at least one is the host's.
    fn equals(
        &self,
        evaluator: &mut Evaluator<'_>,
        left: &Value,
        right: &Value,
    ) -> Option<Verdict> {
        None
    }

    /// Enumerates one of the host's values.
    fn items(&self, evaluator: &mut Evaluator<'_>, value: &Value) -> Option<Vec<Item>> {
        None
    }

    /// Tells of a call that nobody could evaluate, so its receiver and arguments have gone to code
    /// that cannot be seen.
    fn escape(&self, evaluator: &mut Evaluator<'_>, call: &Call, why: Unknown) {}

    /// Whether a .NET regular expression matches somewhere in a text.
    fn matches(&self, pattern: &str, text: &str) -> Option<bool> {
        None
    }
}

/// For plain C#.
pub struct NoHost;

impl Host for NoHost {}

#[derive(Clone, Debug)]
pub enum Receiver {
    Value(Value),
    /// For a static member or a constructor. The type may be unbound, so the name, which has no
    /// namespace or arity, is the thing to go by.
    Class {
        name: Name,
        ty: Type,
    },
}

#[derive(Debug)]
pub struct Call {
    pub receiver: Receiver,
    pub name: Name,
    /// Those that are written.
    pub type_arguments: Vec<Type>,
    /// In the order of writing. An `out` argument is unknown.
    pub arguments: Vec<Value>,
    /// The `name:` of each argument. It may be shorter than the arguments.
    pub names: Vec<Option<Name>>,
    /// The whole call, with its receiver.
    pub location: Location,
    /// Where the receiver ends, if it is written.
    pub(crate) receiver_end: Option<u32>,
    pub(crate) outputs: RefCell<Vec<(usize, Value)>>,
}

impl Receiver {
    pub fn value(&self) -> Option<&Value> {
        if let Self::Value(value) = self { Some(value) } else { None }
    }

    pub fn class_name(&self) -> Option<&'static str> {
        if let Self::Class { name, .. } = self { Some(name.as_str()) } else { None }
    }

    pub(crate) fn class(graph: &Graph, ty: Type) -> Self {
        let name = ty.def().map_or_else(|| simple_name(graph, &ty).into(), |def| graph[def].name);
        Self::Class { name, ty }
    }
}

impl Call {
    pub fn new(receiver: Receiver, name: Name, arguments: Vec<Value>, location: Location) -> Self {
        let (type_arguments, names, receiver_end, outputs) = Default::default();
        Self { receiver, name, type_arguments, arguments, names, location, receiver_end, outputs }
    }

    /// The argument with this name, or else the unnamed one at this position.
    pub fn argument(&self, position: usize, name: &str) -> Option<&Value> {
        let named = self.names.iter().position(|it| it.is_some_and(|it| it == name));
        let is_unnamed = self.names.get(position).is_none_or(Option::is_none);
        self.arguments.get(named.or(is_unnamed.then_some(position))?)
    }

    /// The call without its receiver, which in a chain is the part to point at. It reads the file.
    pub fn own_location(&self, graph: &Graph) -> Location {
        let Location { file, span } = self.location;
        let narrow = || {
            let (after, text) = (self.receiver_end?, graph.text(file)?);
            let offset =
                text.text.get(after as usize..span.end as usize)?.find(self.name.as_str())?;
            let start = after + offset as u32;
            Some(Span { start, end: span.end, line: text.position(start).line })
        };
        Location { file, span: narrow().unwrap_or(span) }
    }

    /// Gives an `out` argument its value. One that gets none is unknown.
    pub fn set_output(&self, position: usize, value: Value) {
        self.outputs.borrow_mut().push((position, value));
    }

    /// The first of the receiver and the arguments that is unknown.
    pub fn unknown_input(&self) -> Option<Unknown> {
        self.receiver.value().into_iter().chain(&self.arguments).find_map(Value::as_unknown)
    }
}

/// `List` for `System.Collections.Generic.List<int>`, whether it is bound or not.
pub(crate) fn simple_name(graph: &Graph, ty: &Type) -> &'static str {
    match ty {
        Type::Keyword(keyword) => keyword.system_name(),
        Type::Named { def, .. } => graph[*def].name.as_str(),
        Type::Unbound { spelling, .. } => spelling.as_str().rsplit('.').next().unwrap_or_default(),
        Type::Array { .. } => "Array",
        _ => "",
    }
}
