//! One written multicast attribute, with its filters parsed and merged with its class's usage.

use std::sync::Arc;

use aspectlint_indexer::{AssemblyId, Constant, DeclId, DeclKind, Graph, Truth};
use aspectlint_project::Weaving;
use rustc_hash::FxHashMap;

use super::usage::{Inheritance, Usage, Widening, narrow_flags, narrow_kinds};
use crate::filters::{Filter, Flags, Kinds, Pattern, PatternError, Patterns};
use crate::{Doubt, DoubtKind, Instance};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MulticastId {
    pub assembly: AssemblyId,
    pub(super) index: u32,
}

#[derive(Debug)]
pub struct Multicast {
    pub id: MulticastId,
    pub instance: Arc<Instance>,
    /// The declaration that it is written on. An XML element counts as on the assembly.
    pub owner: DeclId,
    pub kinds: Kinds,
    pub is_exclude: bool,
    pub priority: i64,
    /// Whether `AttributeTargetAssemblies` aims it away from its own assembly, at references.
    pub is_external: bool,
    pub faults: Vec<FilterFault>,
    /// Holds for every target that it reaches.
    pub doubt: Option<Doubt>,
    pub(super) level: Level,
    pub(super) effect: Effect,
    pub(super) inheritance: Inheritance,
    pub(super) allows_extension_members: bool,
    pub(super) assemblies: Option<Arc<Pattern>>,
    pub(super) types: Step,
    pub(super) members: Step,
    pub(super) parameters: Step,
}

/// The filters on the way from a container to what it holds.
#[derive(Debug)]
pub(super) struct Step {
    pub(super) name: Option<Arc<Pattern>>,
    pub(super) flags: Flags,
}

/// The kind of declaration that an attribute is written on, which outranks its priority.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Assembly,
    Module,
    Type,
    Field,
    Property,
    Event,
    Method,
    Parameter,
}

/// What an instance does to those that come before it on a target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Effect {
    Add,
    Exclude,
    Replace,
    /// Its class allows only one instance.
    Supersede,
}

/// A filter that fails the build.
#[derive(Clone, Debug)]
pub enum FilterFault {
    BadRegex { filter: Filter, error: PatternError },
    Wider(Widening),
}

impl Multicast {
    pub fn is_inheritable(&self) -> bool {
        self.inheritance != Inheritance::None
    }

    pub fn is_xml(&self) -> bool {
        self.instance.attribute.is_none()
    }

    /// Whether it is written on the assembly or the module, or in XML.
    pub fn is_global(&self) -> bool {
        self.level <= Level::Module
    }

    pub fn pattern(&self, filter: Filter) -> Option<&Pattern> {
        match filter {
            Filter::Assemblies => self.assemblies.as_deref(),
            Filter::Types => self.types.name.as_deref(),
            Filter::Members => self.members.name.as_deref(),
            Filter::Parameters => self.parameters.name.as_deref(),
            _ => None,
        }
    }

    fn new(
        graph: &Graph,
        id: MulticastId,
        owner: DeclId,
        instance: Instance,
        usage: &Usage,
    ) -> Self {
        let step = |flags| Step { name: None, flags };
        Self {
            id,
            instance: Arc::new(instance),
            owner,
            kinds: if usage.is_multicast { usage.kinds } else { Kinds::of(graph[owner].kind) },
            is_exclude: false,
            priority: 0,
            is_external: false,
            faults: Vec::new(),
            doubt: usage.doubt,
            level: Level::of(graph[owner].kind),
            effect: if usage.allows_multiple { Effect::Add } else { Effect::Supersede },
            inheritance: usage.inheritance,
            allows_extension_members: usage.allows_extension_members,
            assemblies: None,
            types: step(usage.type_flags),
            members: step(usage.member_flags),
            parameters: step(usage.parameter_flags),
        }
    }

    fn read_arguments(&mut self, graph: &Graph, usage: &Usage, patterns: &Patterns) {
        let instance = self.instance.clone();
        for (name, value) in
            instance.arguments.named.iter().filter(|it| crate::filters::steers_multicast(&it.0))
        {
            if let Constant::Unknown(at) = value {
                self.doubt = Some(Doubt { kind: DoubtKind::UnknownArgument(*name), location: *at });
                continue;
            }
            let excess = self.read_argument(name, value, patterns);
            if !excess.is_empty() {
                let (location, property, limited_at) =
                    (instance.origin, name.as_str(), usage.location);
                self.faults.push(FilterFault::Wider(Widening {
                    location,
                    property,
                    excess,
                    limited_at,
                }));
            }
        }
        if self.is_exclude {
            self.effect = Effect::Exclude;
        }
        let misses_own = |it: &Arc<Pattern>| it.matches(&graph[self.id.assembly].name) == Truth::No;
        self.is_external = self.is_global() && self.assemblies.as_ref().is_some_and(misses_own);
    }

    /// Returns the names of the flags that the usage does not allow.
    fn read_argument(
        &mut self,
        name: &str,
        value: &Constant,
        patterns: &Patterns,
    ) -> Vec<&'static str> {
        let is_set = value.as_bool().unwrap_or_default();
        let mut pattern = |filter| {
            let compiled = patterns.get(value.as_str().filter(|text| !text.is_empty())?);
            compiled.map_err(|error| self.faults.push(FilterFault::BadRegex { filter, error })).ok()
        };
        match name {
            "AttributeTargetElements" => return narrow_kinds(&mut self.kinds, value),
            "AttributeTargetTypeAttributes" => return narrow_flags(&mut self.types.flags, value),
            "AttributeTargetMemberAttributes" => {
                return narrow_flags(&mut self.members.flags, value);
            }
            "AttributeTargetParameterAttributes" => {
                return narrow_flags(&mut self.parameters.flags, value);
            }
            "AttributeTargetAssemblies" => self.assemblies = pattern(Filter::Assemblies),
            "AttributeTargetTypes" => self.types.name = pattern(Filter::Types),
            "AttributeTargetMembers" => self.members.name = pattern(Filter::Members),
            "AttributeTargetParameters" => self.parameters.name = pattern(Filter::Parameters),
            "AttributeExclude" => self.is_exclude = is_set,
            "AttributeReplace" if is_set => self.effect = Effect::Replace,
            "AttributePriority" => self.priority = value.as_int().unwrap_or_default(),
            "AttributeInheritance" => self.inheritance = Inheritance::of(value),
            "AllowExtensionBlockMembers" => self.allows_extension_members = is_set,
            _ => {}
        }
        Vec::new()
    }

    /// With a bad regular expression the build fails, so nothing is woven.
    pub(super) fn is_void(&self) -> bool {
        self.faults.iter().any(|fault| matches!(fault, FilterFault::BadRegex { .. }))
    }
}

impl Level {
    fn of(kind: DeclKind) -> Self {
        match kind {
            DeclKind::Assembly | DeclKind::Namespace => Self::Assembly,
            DeclKind::Module => Self::Module,
            DeclKind::Type(_) => Self::Type,
            DeclKind::Field => Self::Field,
            DeclKind::Property => Self::Property,
            DeclKind::Event => Self::Event,
            DeclKind::Method(_) => Self::Method,
            DeclKind::Parameter | DeclKind::ReturnValue => Self::Parameter,
        }
    }
}

/// The multicasts of one assembly, sorted by owner.
pub(super) fn collect(
    graph: &Graph,
    usages: &FxHashMap<DeclId, Usage>,
    patterns: &Patterns,
    assembly: AssemblyId,
) -> Vec<Multicast> {
    let mut all = Vec::new();
    let mut add = |owner, instance: Instance, priority, doubt: Option<Doubt>| {
        let Some(usage) = usages.get(&instance.class).filter(|usage| !usage.is_plumbing) else {
            return;
        };
        let id = MulticastId { assembly, index: all.len() as u32 };
        let mut multicast =
            Multicast { priority, ..Multicast::new(graph, id, owner, instance, usage) };
        if usage.is_multicast {
            multicast.read_arguments(graph, usage, patterns);
        }
        multicast.doubt = multicast.doubt.or(doubt);
        all.push(multicast);
    };
    // Configuration files are read by the weaver, so they mean nothing where it does not run.
    let project = graph
        .project(assembly)
        .filter(|it| matches!(it.postsharp, Weaving::Enabled | Weaving::Unknown));
    for element in project.into_iter().flat_map(|project| &project.xml_attributes) {
        if let Some(instance) = super::xml::instance(graph, assembly, element) {
            let doubt = Doubt { kind: DoubtKind::Condition, location: instance.origin };
            add(
                assembly.root(),
                instance,
                element.position.into(),
                element.unknown_condition.as_ref().map(|_| doubt),
            );
        }
    }
    for attribute in graph.attributes_by_class(assembly, |class| usages.contains_key(&class)) {
        if let Some(class) = graph.attribute_class(attribute)
            && graph.is_attribute_emitted(attribute)
        {
            add(
                graph.attribute_owner(attribute),
                Instance::of_attribute(graph, attribute, class),
                0,
                None,
            );
        }
    }
    all
}
