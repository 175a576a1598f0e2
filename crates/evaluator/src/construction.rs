//! Making objects: constructors, field initializers, object initializers and `with`.

use std::sync::Arc;

use aspectlint_indexer::{
    Arguments, AttributeId, Constant, DeclId, DeclKind, Location, Type, name,
};
use aspectlint_summary::{
    Argument, CodeKind, ConstructorChain, Expr, Initializer, Modifiers, Name, TypeKind, TypeRef,
};

use crate::scope::Frame;
use crate::value::now;
use crate::{Call, Evaluator, Object, Receiver, Value};

impl Evaluator<'_> {
    /// The object of an attribute, with its named arguments assigned.
    pub fn construct_attribute(&mut self, attribute: AttributeId) -> Value {
        let graph = self.graph;
        let origin = graph.attribute_location(attribute);
        let Some(class) = graph.attribute_class(attribute) else {
            return crate::Unknown::at(origin).into();
        };
        let syntax = graph.attribute_syntax(attribute);
        let site = graph.attribute_site(attribute);
        let type_arguments = match &syntax.name {
            TypeRef::Named { segments, .. } => segments
                .iter()
                .flat_map(|it| &it.arguments)
                .map(|it| graph.bind_type(site, it))
                .collect(),
            _ => Default::default(),
        };
        let receiver =
            Receiver::class(graph, Type::Named { def: class, arguments: type_arguments });
        let values = syntax
            .arguments
            .iter()
            .map(|it| Value::from(&graph.evaluate_constant(site, &it.value)));
        let mut call = Call::new(receiver, name!(".ctor"), values.collect(), origin);
        call.names = syntax.arguments.iter().map(|it| it.name).collect();
        self.construct_and_assign(&call, graph.arguments(attribute))
    }

    /// An object as an attribute with these arguments would be.
    pub fn construct_with(
        &mut self,
        class: DeclId,
        arguments: &Arguments,
        origin: Location,
    ) -> Value {
        let receiver = Receiver::class(self.graph, self.graph.type_of(class));
        let values = arguments.positional.iter().map(Value::from).collect();
        self.construct_and_assign(&Call::new(receiver, name!(".ctor"), values, origin), arguments)
    }

    /// `new T(arguments)`.
    pub fn construct(&mut self, ty: &Type, arguments: Vec<Value>, origin: Location) -> Value {
        let receiver = Receiver::class(self.graph, ty.clone());
        self.construct_and_assign(
            &Call::new(receiver, name!(".ctor"), arguments, origin),
            &Arguments::default(),
        )
    }

    /// An object on which no constructor or initializer has run.
    pub fn uninitialized(&mut self, class: DeclId) -> Value {
        Value::Object(self.allocate(class, self.graph.type_of(class), Vec::new()))
    }

    /// What each parameter of an attribute's constructor gets, with defaults and `params` lists.
    pub(crate) fn constructor_arguments(
        &mut self,
        attribute: AttributeId,
    ) -> Option<Vec<(aspectlint_summary::Name, Constant)>> {
        let graph = self.graph;
        let class = graph.attribute_class(attribute)?;
        let values = graph.arguments(attribute).positional.iter().map(Value::from).collect();
        let call = Call::new(
            Receiver::class(graph, graph.type_of(class)),
            name!(".ctor"),
            values,
            self.here,
        );
        let constructor = self.choose(graph.members_named(class, call.name), &call)?.ok()?;
        let scope = self.open_frame(constructor, &call)?.context.scope;
        graph
            .parameters(constructor)
            .map(|it| Some((graph[it].name, scope.find(graph[it].name)?.1.value.to_constant()?)))
            .collect()
    }

    pub(crate) fn evaluate_new(
        &mut self,
        frame: &mut Frame,
        ty: Type,
        arguments: &[Argument],
        initializers: &[Initializer],
    ) -> Value {
        let ty = if let Type::Nullable(inner) = &ty { Type::clone(inner) } else { ty };
        let call = self.gather(frame, Receiver::class(self.graph, ty), name!(".ctor"), arguments);
        let value = self.instantiate(&call);
        self.write_outputs(frame, arguments, &call, &value);
        self.initialize(frame, &value, initializers);
        value
    }

    pub(crate) fn evaluate_with(
        &mut self,
        frame: &mut Frame,
        target: &Expr,
        initializers: &[Initializer],
    ) -> Value {
        let original = self.evaluate(frame, target);
        let Value::Object(object) = &original else { return self.why_not(&original).into() };
        let mut copy = object.shallow_copy();
        copy.origin = self.here;
        let copy = Value::Object(Arc::new(copy));
        self.initialize(frame, &copy, initializers);
        copy
    }

    pub(crate) fn allocate(
        &mut self,
        class: DeclId,
        ty: Type,
        arguments: Vec<Value>,
    ) -> Arc<Object> {
        self.chain(class);
        Arc::new(Object {
            class,
            ty,
            origin: self.here,
            arguments,
            born: now(),
            fields: Default::default(),
            named: Default::default(),
        })
    }

    pub(crate) fn run_initializer(&mut self, frame: &mut Frame, member: DeclId) -> Option<Value> {
        let graph = self.graph;
        graph
            .code(member)
            .filter(|code| code.kind == CodeKind::Initializer && self.has_source(member))?;
        let Some(body) = graph.body(member) else { return Some(self.unknown().into()) };
        let value = self.enter(|this| this.run_body(frame, &body.statements));
        Some(self.coerce(value, &graph.member(member)?.ty))
    }

    fn construct_and_assign(&mut self, call: &Call, arguments: &Arguments) -> Value {
        self.enter(|this| {
            this.here = call.location;
            let value = this.instantiate(call);
            for (name, constant) in &arguments.named {
                this.write(&Receiver::Value(value.clone()), *name, constant.into());
            }
            value
        })
    }

    fn instantiate(&mut self, call: &Call) -> Value {
        let Receiver::Class { ty, .. } = &call.receiver else { return self.unknown().into() };
        let is_users = ty
            .def()
            .is_some_and(|it| self.graph.project(it.assembly).is_some() && self.has_source(it));
        if !is_users
            && let Some(value) = { self.host }.call(self, call).or_else(|| self.library_call(call))
        {
            return value;
        }
        match (ty.def(), ty.def().and_then(|it| self.graph.type_kind(it)), &call.arguments[..]) {
            (_, Some(TypeKind::Delegate), [function]) => function.clone(),
            (_, Some(TypeKind::Enum), _) => self.default_of(ty),
            (Some(class), ..) if self.graph[class.assembly].name != name!("System") => {
                let object =
                    Value::Object(self.allocate(class, ty.clone(), call.arguments.clone()));
                let chain = self.chain(class);
                self.enter(|this| {
                    this.run_constructor(&object, &chain, call);
                    object.clone()
                })
            }
            _ => self.escape(call, self.unknown()),
        }
    }

    /// Runs the constructor of the first class of the chain.
    fn run_constructor(&mut self, this: &Value, chain: &[DeclId], given: &Call) {
        let graph = self.graph;
        let Some((&class, bases)) = chain.split_first() else { return };
        let mut call = Call::new(
            Receiver::Value(this.clone()),
            given.name,
            given.arguments.clone(),
            given.location,
        );
        call.names = given.names.clone();
        if !self.has_source(class) {
            call.receiver = Receiver::class(graph, graph.type_of(class));
            self.escape(&call, self.no_source(class));
            return;
        }
        let constructor = self.choose(graph.members_named(class, name!(".ctor")), &call);
        let opened =
            constructor.and_then(Result::ok).and_then(|it| Some((it, self.open_frame(it, &call)?)));
        let Some((constructor, mut frame)) = opened else {
            if constructor.is_some() || !call.arguments.is_empty() {
                self.forget_fields(this, chain, &call);
            }
            return;
        };
        let body = graph.body(constructor);
        let (next, arguments): (&[DeclId], &[Argument]) =
            match body.as_ref().and_then(|it| it.chain.as_ref()) {
                Some(ConstructorChain::This(arguments)) => (chain, arguments),
                Some(ConstructorChain::Base(arguments)) => (bases, arguments),
                None => (bases, &[]),
            };
        if next.len() < chain.len() {
            self.initialize_fields(&frame, class, constructor);
        }
        if let Some(&next_class) = next.first() {
            let receiver = Receiver::class(graph, graph.type_of(next_class));
            let chained = self.gather(&mut frame, receiver, name!(".ctor"), arguments);
            self.enter(|evaluator| {
                evaluator.run_constructor(this, next, &chained);
                Value::Null
            });
        }
        if let Some(body) = body {
            self.run_body(&mut frame, &body.statements);
        }
    }

    /// After a constructor that could not be chosen, any field may hold anything.
    fn forget_fields(&mut self, this: &Value, chain: &[DeclId], call: &Call) {
        let graph = self.graph;
        let why =
            call.arguments.iter().find_map(Value::as_unknown).unwrap_or_else(|| self.unknown());
        let members = chain.iter().flat_map(|&class| graph.children(class));
        for member in
            members.filter(|&it| matches!(graph[it].kind, DeclKind::Field | DeclKind::Property))
        {
            if let Some(object) = this.as_object().filter(|_| self.has_source(member)) {
                object.store(self.key(member), why.into());
            }
        }
    }

    fn initialize_fields(&mut self, frame: &Frame, class: DeclId, constructor: DeclId) {
        let graph = self.graph;
        let Some(this @ Value::Object(object)) = &frame.context.this else { return };
        let is_primary = graph[constructor].has(Modifiers::PRIMARY);
        for parameter in graph.parameters(constructor).filter(|_| is_primary) {
            let name = graph[parameter].name;
            let Some((_, variable)) = frame.context.scope.find(name) else { continue };
            match graph.members_named(class, name).first() {
                None => object.store((name, Some(class)), variable.value),
                Some(&it) if graph[it].implicit.is_some() => {
                    object.store((name, None), variable.value)
                }
                Some(_) => {}
            }
        }
        let has_initializer = |&it: &DeclId| {
            !graph[it].has(Modifiers::STATIC)
                && graph[it].implicit.is_none()
                && !graph[it].kind.is_method()
                && graph.code(it).is_some()
        };
        for member in graph.children(class).filter(has_initializer) {
            let mut inner = self.bare_frame(member, &Receiver::Value(this.clone()));
            if is_primary {
                inner.context.scope = frame.context.scope.clone();
            }
            if let Some(value) = self.run_initializer(&mut inner, member) {
                let backing = graph
                    .backing_field(member)
                    .filter(|_| graph[member].has(Modifiers::USES_FIELD));
                backing.into_iter().for_each(|it| object.store(self.key(it), value.clone()));
                object.store(self.key(member), value);
            }
        }
    }

    fn initialize(&mut self, frame: &mut Frame, target: &Value, initializers: &[Initializer]) {
        let receiver = Receiver::Value(target.clone());
        for initializer in initializers {
            let (name, values): (Name, Vec<&Expr>) = match initializer {
                Initializer::Member(name, value) => {
                    let value = self.evaluate_as(frame, value, |this, frame| {
                        this.type_of_member(&receiver, *name)
                            .unwrap_or_else(|| this.bind(frame, &TypeRef::Omitted))
                    });
                    self.write(&receiver, *name, value);
                    continue;
                }
                Initializer::Nested(name, inner) => {
                    let member = self.read(&receiver, *name);
                    self.initialize(frame, &member, inner);
                    continue;
                }
                Initializer::Index(keys, value) => {
                    (name!("set_Item"), keys.iter().map(|it| &it.value).chain([value]).collect())
                }
                Initializer::Add(values) => (name!("Add"), values.iter().collect()),
            };
            let values = values.into_iter().map(|it| self.evaluate(frame, it)).collect();
            self.dispatch(
                &Call::new(receiver.clone(), name, values, self.here),
                Some(frame.context.site),
            );
        }
    }
}
