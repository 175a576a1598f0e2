//! What a name or a dotted name means, and assignment to it.

use std::rc::Rc;

use aspectlint_indexer::{DeclId, DeclKind, Symbol, Type, name};
use aspectlint_summary::{BinaryOperator, Expr, ExprKind, Modifiers, Name, TypeRef};

use crate::machine::GuardKind;
use crate::scope::{Context, Frame};
use crate::{Call, Evaluator, Receiver, Value};

/// Types that grow at each call of a generic method are left unbound past this size.
const MAX_TYPE_NODES: usize = 64;

/// What a simple name that is no local means.
pub(crate) struct Binding {
    pub(crate) members: Vec<DeclId>,
    symbol: Option<Symbol>,
}

enum Meaning {
    Value(Value),
    Type(Type),
    Namespace(Name),
}

/// Somewhere to store a value, with its receiver and indexes already evaluated.
enum Place {
    Local(Name),
    Member(Receiver, Name),
    /// A member of `this` or a static one, as the code's own class sees it.
    Own(Receiver, DeclId),
    Element(Value, Vec<Value>),
    Nowhere,
}

impl Evaluator<'_> {
    pub(crate) fn bind(&self, frame: &Frame, written: &TypeRef) -> Type {
        let site = frame.context.site;
        let bind = || self.graph.bind_type(site, written);
        let ty = match written {
            TypeRef::Named { qualifier: None, segments }
                if let [only] = &**segments
                    && only.arguments.is_empty() =>
            {
                self.type_names.borrow_mut().entry((site, only.name)).or_insert_with(bind).clone()
            }
            _ => bind(),
        };
        substitute(&ty, &frame.context)
    }

    pub(crate) fn evaluate_name(&mut self, frame: &mut Frame, expression: &Expr) -> Value {
        match self.meaning(frame, expression) {
            Meaning::Value(value) => value,
            _ => self.unknown().into(),
        }
    }

    /// The value or the type that a constant pattern names.
    pub(crate) fn value_or_type(
        &mut self,
        frame: &mut Frame,
        expression: &Expr,
    ) -> Result<Value, Type> {
        match self.meaning(frame, expression) {
            Meaning::Value(value) => Ok(value),
            Meaning::Type(ty) => Err(ty),
            Meaning::Namespace(_) => Ok(self.unknown().into()),
        }
    }

    /// What stands before `.member`.
    pub(crate) fn receiver(&mut self, frame: &mut Frame, target: &Expr, member: Name) -> Receiver {
        match self.qualifier(frame, target, member) {
            Meaning::Value(value) => Receiver::Value(value),
            Meaning::Type(ty) => Receiver::class(self.graph, ty),
            Meaning::Namespace(_) => Receiver::Value(self.unknown().into()),
        }
    }

    pub(crate) fn binding(
        &mut self,
        frame: &Frame,
        at: &Expr,
        name: Name,
        arguments: &[TypeRef],
    ) -> Rc<Binding> {
        let (graph, site) = (self.graph, frame.context.site);
        let bind = || {
            Rc::new(Binding {
                members: graph.lookup_members(site, name),
                symbol: graph.lookup(site, name, arguments),
            })
        };
        self.bindings.entry((frame.locate(at.span), name)).or_insert_with(bind).clone()
    }

    /// `this` for an instance member, and otherwise the member's class.
    pub(crate) fn implicit_receiver(&self, frame: &Frame, member: DeclId) -> Receiver {
        match (&frame.context.this, self.owner_of(member)) {
            (Some(this), _) if !self.graph[member].has(Modifiers::STATIC) => {
                Receiver::Value(this.clone())
            }
            (_, Receiver::Class { name, ty }) => {
                Receiver::Class { name, ty: substitute(&ty, &frame.context) }
            }
            (_, other) => other,
        }
    }

    pub(crate) fn evaluate_assignment(
        &mut self,
        frame: &mut Frame,
        operator: Option<BinaryOperator>,
        target: &Expr,
        value: &Expr,
    ) -> Value {
        if matches!(target.kind, ExprKind::Tuple(_) | ExprKind::Declare { .. }) {
            let value = self.evaluate(frame, value);
            self.assign(frame, target, value.clone());
            return value;
        }
        let place = self.place(frame, target);
        let new = |this: &mut Self, frame: &mut Frame| {
            this.evaluate_as(frame, value, |this, frame| this.type_of_place(frame, &place))
        };
        let value = match operator.map(|it| (it, self.load(frame, &place))) {
            None => new(self, frame),
            Some((BinaryOperator::Coalesce, Value::Null)) => new(self, frame),
            Some((BinaryOperator::Coalesce, old)) => return old,
            Some((operator, old)) => {
                let right = self.evaluate(frame, value);
                self.binary(operator, &old, &right)
            }
        };
        self.store(frame, place, value.clone());
        value
    }

    /// Changes a variable, and gives its old and its new value.
    pub(crate) fn update(
        &mut self,
        frame: &mut Frame,
        target: &Expr,
        change: impl FnOnce(&mut Self, &Value) -> Value,
    ) -> (Value, Value) {
        let place = self.place(frame, target);
        let old = self.load(frame, &place);
        let new = change(self, &old);
        self.store(frame, place, new.clone());
        (old, new)
    }

    /// Assigns, declares or deconstructs.
    pub(crate) fn assign(&mut self, frame: &mut Frame, target: &Expr, value: Value) {
        match &target.kind {
            ExprKind::Declare { name, .. } => frame.declare(*name, value),
            ExprKind::Tuple(parts) => {
                for (part, value) in parts.iter().zip(self.deconstruct(&value, parts.len())) {
                    self.assign(frame, &part.value, value);
                }
            }
            _ => {
                let place = self.place(frame, target);
                self.store(frame, place, value);
            }
        }
    }

    fn meaning(&mut self, frame: &mut Frame, expression: &Expr) -> Meaning {
        let outer = std::mem::replace(&mut self.here, frame.locate(expression.span));
        let meaning = match &expression.kind {
            ExprKind::Name { name, type_arguments } => {
                self.simple(frame, expression, *name, type_arguments)
            }
            ExprKind::Member { target, name, type_arguments } if self.descend() => {
                let meaning = self.dotted(frame, target, *name, type_arguments);
                self.depth -= 1;
                meaning
            }
            ExprKind::Type(written) => match self.graph.bind_symbol(frame.context.site, written) {
                Some(Symbol::Namespace(name)) => Meaning::Namespace(name),
                _ => Meaning::Type(self.bind(frame, written)),
            },
            _ => Meaning::Value(self.evaluate(frame, expression)),
        };
        self.here = outer;
        meaning
    }

    fn simple(
        &mut self,
        frame: &mut Frame,
        at: &Expr,
        name: Name,
        arguments: &[TypeRef],
    ) -> Meaning {
        if let Some((_, variable)) = frame.context.scope.find(name) {
            return Meaning::Value(variable.value);
        }
        let binding = self.binding(frame, at, name, arguments);
        let captured = || {
            let this = frame.context.this.as_ref()?.as_object()?;
            this.field((name, frame.context.site.ty))
        };
        let is_own = |it: &DeclId| self.graph.parent(*it) == frame.context.site.ty;
        if !binding.members.iter().any(is_own)
            && let Some(parameter) = captured()
        {
            return Meaning::Value(parameter);
        }
        if let Some(&member) = binding.members.first() {
            let receiver = self.implicit_receiver(frame, member);
            return Meaning::Value(self.read_own(&receiver, member));
        }
        match binding.symbol.clone() {
            Some(symbol) => of_symbol(symbol, frame),
            None if name == name!("field") => {
                let place = self.place(frame, at);
                Meaning::Value(self.load(frame, &place))
            }
            // It may be a member of a base class that is not available, or a class that is not.
            None => self.unbound(frame, name, arguments),
        }
    }

    fn dotted(
        &mut self,
        frame: &mut Frame,
        target: &Expr,
        name: Name,
        arguments: &[TypeRef],
    ) -> Meaning {
        if let Some(member) = self.member_of_this(frame, target, name) {
            let receiver = self.implicit_receiver(frame, member);
            return Meaning::Value(match target.kind {
                ExprKind::Base => self.read_member(&receiver, member),
                _ => self.read_own(&receiver, member),
            });
        }
        let outer = match self.qualifier(frame, target, name) {
            Meaning::Value(value) => {
                return Meaning::Value(self.read(&Receiver::Value(value), name));
            }
            Meaning::Type(ty) => Symbol::Type(ty),
            Meaning::Namespace(namespace) => Symbol::Namespace(namespace),
        };
        match (self.graph.lookup_in(frame.context.site, &outer, name, arguments), outer) {
            (Some(symbol), _) => of_symbol(symbol, frame),
            (None, Symbol::Type(ty)) => {
                Meaning::Value(self.read(&Receiver::class(self.graph, ty), name))
            }
            (None, Symbol::Namespace(_)) => self.unbound(frame, name, arguments),
        }
    }

    /// The member that `this.name` or `base.name` means in the code's own class.
    fn member_of_this(&mut self, frame: &Frame, target: &Expr, name: Name) -> Option<DeclId> {
        let skipped = match target.kind {
            ExprKind::This => 0,
            ExprKind::Base => 1,
            _ => return None,
        };
        let chain = self.chain(frame.context.site.ty?);
        let members = chain.iter().skip(skipped).flat_map(|&it| self.graph.members_named(it, name));
        members.copied().find(|&it| self.graph.explicit_interface(it).is_none())
    }

    fn qualifier(&mut self, frame: &mut Frame, target: &Expr, member: Name) -> Meaning {
        // In `Kind.Method`, a property that is named after its type does not hide the type.
        if let ExprKind::Name { name, type_arguments } = &target.kind
            && !frame.context.scope.has(*name)
            && let Some(Symbol::Type(ty)) =
                &self.binding(frame, target, *name, type_arguments).symbol
            && let Some(def) = ty.def()
            && self
                .graph
                .members_named(def, member)
                .iter()
                .any(|&it| self.graph[it].has(Modifiers::STATIC))
        {
            return Meaning::Type(substitute(ty, &frame.context));
        }
        self.meaning(frame, target)
    }

    fn unbound(&self, frame: &Frame, spelling: Name, arguments: &[TypeRef]) -> Meaning {
        let arguments = arguments.iter().map(|it| self.bind(frame, it)).collect();
        Meaning::Type(Type::Unbound { spelling, arguments })
    }

    fn place(&mut self, frame: &mut Frame, target: &Expr) -> Place {
        match &target.kind {
            ExprKind::Name { name, .. } if frame.context.scope.has(*name) => Place::Local(*name),
            ExprKind::Name { name, .. } => {
                let graph = self.graph;
                let backing = || graph.backing_field(graph.parent(frame.context.member)?);
                let primary = || {
                    let constructor =
                        *graph.members_named(frame.context.site.ty?, name!(".ctor")).first()?;
                    graph.parameters(constructor).find(|&it| graph[it].name == *name)
                };
                let member = self.binding(frame, target, *name, &[]).members.first().copied();
                let member = member
                    .or_else(|| backing().filter(|_| *name == name!("field")))
                    .or_else(primary);
                member
                    .map_or(Place::Nowhere, |it| Place::Own(self.implicit_receiver(frame, it), it))
            }
            ExprKind::Member { target, name, .. } => {
                match self.member_of_this(frame, target, *name) {
                    Some(member) => Place::Own(self.implicit_receiver(frame, member), member),
                    None => Place::Member(self.receiver(frame, target, *name), *name),
                }
            }
            ExprKind::Index { target, arguments } => {
                let target = self.evaluate(frame, target);
                Place::Element(
                    target,
                    arguments.iter().map(|it| self.evaluate(frame, &it.value)).collect(),
                )
            }
            _ => Place::Nowhere,
        }
    }

    /// The type of a variable, field or property.
    pub(crate) fn declared_type(&mut self, frame: &mut Frame, target: &Expr) -> Type {
        let place = self.place(frame, target);
        self.type_of_place(frame, &place)
    }

    fn type_of_place(&mut self, frame: &Frame, place: &Place) -> Type {
        let ty = match place {
            Place::Local(name) => frame
                .context
                .scope
                .find(*name)
                .and_then(|it| it.1.ty)
                .map(|it| self.bind(frame, &it)),
            Place::Own(_, member) => Some(substitute(&self.type_of(*member), &frame.context)),
            Place::Member(receiver, name) => self.type_of_member(receiver, *name),
            Place::Element(..) | Place::Nowhere => None,
        };
        ty.unwrap_or_else(|| self.bind(frame, &TypeRef::Omitted))
    }

    fn load(&mut self, frame: &Frame, place: &Place) -> Value {
        match place {
            Place::Local(name) if let Some((_, it)) = frame.context.scope.find(*name) => it.value,
            Place::Member(receiver, name) => self.read(receiver, *name),
            Place::Own(receiver, member) => self.read_own(receiver, *member),
            Place::Element(target, indexes) => {
                let receiver = Receiver::Value(target.clone());
                self.dispatch(
                    &Call::new(receiver, name!("get_Item"), indexes.clone(), self.here),
                    None,
                )
            }
            _ => self.unknown().into(),
        }
    }

    fn store(&mut self, frame: &Frame, place: Place, value: Value) {
        match place {
            _ if self.halt.is_some() => {}
            Place::Local(name) => {
                let Some((scope, variable)) = frame.context.scope.find(name) else { return };
                // Where a call has returned, its locals no longer matter.
                let mut guards =
                    self.guards.iter().filter(|it| it.kind != GuardKind::Return(scope.depth));
                let doubt = guards.find(|guard| guard.since > variable.born).map(|guard| guard.why);
                let value = self.coerce(value, variable.ty.as_deref().unwrap_or(&TypeRef::Omitted));
                scope.store(name, self.widen(variable.value, value, variable.born, doubt));
            }
            Place::Member(receiver, name) => self.write(&receiver, name, value),
            Place::Own(receiver, member) => {
                let member = self.most_derived(&receiver, member);
                self.write_member(&receiver, member, value);
            }
            Place::Element(target, mut arguments) => {
                arguments.push(value);
                self.dispatch(
                    &Call::new(Receiver::Value(target), name!("set_Item"), arguments, self.here),
                    None,
                );
            }
            Place::Nowhere => {}
        }
    }

    fn read_own(&mut self, receiver: &Receiver, member: DeclId) -> Value {
        let is_property = self.graph[member].kind == DeclKind::Property;
        let member = if is_property { self.most_derived(receiver, member) } else { member };
        self.read_member(receiver, member)
    }
}

fn of_symbol(symbol: Symbol, frame: &Frame) -> Meaning {
    match symbol {
        Symbol::Namespace(name) => Meaning::Namespace(name),
        Symbol::Type(ty) => Meaning::Type(substitute(&ty, &frame.context)),
    }
}

/// Fills in the type arguments of the running method and of its class.
pub(crate) fn substitute(ty: &Type, context: &Context) -> Type {
    fn size(ty: &Type) -> usize {
        1 + ty.arguments().iter().map(size).sum::<usize>()
    }
    if context.class_arguments.is_empty() && context.method_arguments.is_empty() {
        return ty.clone();
    }
    let all = |types: &[Type]| types.iter().map(|it| substitute(it, context)).collect();
    let result = match ty {
        Type::Parameter { index, of_method, .. } => {
            let values =
                if *of_method { &context.method_arguments } else { &context.class_arguments };
            values.get(*index as usize).unwrap_or(ty).clone()
        }
        Type::Named { def, arguments } => Type::Named { def: *def, arguments: all(arguments) },
        Type::Unbound { spelling, arguments } => {
            Type::Unbound { spelling: *spelling, arguments: all(arguments) }
        }
        Type::Array { element, rank } => {
            Type::Array { element: substitute(element, context).into(), rank: *rank }
        }
        Type::Nullable(element) => Type::Nullable(substitute(element, context).into()),
        _ => ty.clone(),
    };
    if size(&result) > MAX_TYPE_NODES {
        return Type::Unbound { spelling: name!("?"), arguments: Default::default() };
    }
    result
}
