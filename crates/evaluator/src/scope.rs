//! Local variables, the state of one call, and what a lambda captures.

use std::sync::{Arc, Mutex};

use aspectlint_indexer::{DeclId, Location, Site, Type};
use aspectlint_summary::{Function, Name, Span, TypeRef};

use crate::value::{lock, now, release};
use crate::{Item, Receiver, Unknown, Value};

/// A delegate.
pub struct Callable(pub(crate) Target);

pub(crate) enum Target {
    Lambda { function: Arc<Function>, context: Context, location: Location },
    Method { receiver: Receiver, name: Name },
}

/// What names mean in a piece of code.
#[derive(Clone)]
pub(crate) struct Context {
    pub(crate) site: Site,
    pub(crate) member: DeclId,
    pub(crate) this: Option<Value>,
    pub(crate) class_arguments: Vec<Type>,
    pub(crate) method_arguments: Vec<Type>,
    pub(crate) scope: Arc<Scope>,
}

pub(crate) struct Frame {
    pub(crate) context: Context,
    /// The number of doubts that held when the call began.
    pub(crate) mark: usize,
    pub(crate) is_lambda: bool,
    /// Whether it has returned along more than one path.
    pub(crate) has_forked: bool,
    /// What the paths so far have returned, and the doubt over the first of them.
    pub(crate) returned: Option<(Value, Option<Unknown>)>,
    pub(crate) yielded: Option<Vec<Item>>,
    /// The value before the nearest `?.`.
    pub(crate) receiver: Value,
}

pub(crate) struct Scope {
    parent: Option<Arc<Scope>>,
    /// The depth of the call that it belongs to.
    pub(crate) depth: u32,
    variables: Mutex<Vec<Variable>>,
}

#[derive(Clone)]
pub(crate) struct Variable {
    name: Name,
    pub(crate) value: Value,
    pub(crate) born: u64,
    /// Its type where that is written and can change what an assignment stores.
    pub(crate) ty: Option<Arc<TypeRef>>,
}

impl Callable {
    /// Where a lambda is written.
    pub fn location(&self) -> Option<Location> {
        if let Target::Lambda { location, .. } = self.0 { Some(location) } else { None }
    }

    /// The number of a lambda's parameters.
    pub fn arity(&self) -> Option<usize> {
        let Target::Lambda { function, .. } = &self.0 else { return None };
        Some(function.parameters.len())
    }
}

impl Frame {
    pub(crate) fn new(context: Context, mark: usize) -> Self {
        let receiver = Value::Null;
        Self {
            context,
            mark,
            is_lambda: false,
            has_forked: false,
            returned: None,
            yielded: None,
            receiver,
        }
    }

    pub(crate) fn locate(&self, span: Span) -> Location {
        Location { file: self.context.site.file, span }
    }

    pub(crate) fn declare(&self, name: Name, value: Value) {
        self.context.scope.declare(name, value, None);
    }

    /// Opens a block, and gives the scope to go back to.
    pub(crate) fn open_scope(&mut self) -> Arc<Scope> {
        let outer = self.context.scope.clone();
        self.context.scope = Scope::new(Some(outer.clone()), outer.depth);
        outer
    }
}

impl Scope {
    pub(crate) fn new(parent: Option<Arc<Scope>>, depth: u32) -> Arc<Self> {
        Arc::new(Self { parent, depth, variables: Mutex::default() })
    }

    pub(crate) fn declare(&self, name: Name, value: Value, ty: Option<Arc<TypeRef>>) {
        let mut variables = lock(&self.variables);
        variables.retain(|variable| variable.name != name);
        variables.push(Variable { name, value, born: now(), ty });
    }

    pub(crate) fn find(&self, name: Name) -> Option<(&Self, Variable)> {
        std::iter::successors(Some(self), |scope| scope.parent.as_deref()).find_map(|scope| {
            Some((scope, lock(&scope.variables).iter().find(|it| it.name == name)?.clone()))
        })
    }

    pub(crate) fn has(&self, name: Name) -> bool {
        let mut scopes = std::iter::successors(Some(self), |scope| scope.parent.as_deref());
        scopes.any(|scope| lock(&scope.variables).iter().any(|it| it.name == name))
    }

    pub(crate) fn store(&self, name: Name, value: Value) {
        if let Some(variable) = lock(&self.variables).iter_mut().find(|it| it.name == name) {
            variable.value = value;
        }
    }
}

impl Drop for Scope {
    fn drop(&mut self) {
        release((self.parent.take(), std::mem::take(&mut self.variables)));
    }
}

impl Drop for Callable {
    fn drop(&mut self) {
        match &mut self.0 {
            Target::Method { receiver: Receiver::Value(value), .. } => {
                release(std::mem::replace(value, Value::Null));
            }
            Target::Lambda { context, .. } => release(context.this.take()),
            Target::Method { .. } => {}
        }
    }
}
