// The types of Metalama.Framework that user code derives from or names, from its public API of June 2026.
// A body says only where an aspect may go and when it is skipped; `=> default` stands for one that is not known.

using System;
using System.Collections.Generic;
using System.Linq;
using System.Threading.Tasks;
using Metalama.Framework.Advising;
using Metalama.Framework.Aspects;
using Metalama.Framework.Code;
using Metalama.Framework.Diagnostics;
using Metalama.Framework.Eligibility;
using Metalama.Framework.Project;
using Metalama.Framework.Serialization;

namespace Metalama.Framework
{
    public readonly struct None { }
}

namespace Metalama.Framework.Advising
{
    public enum AdviceKind
    {
        None, OverrideMethod, OverrideFieldOrPropertyOrIndexer, OverrideEvent, IntroduceMethod, IntroduceEvent,
        IntroduceAttribute, IntroduceParameter, IntroduceField, IntroduceFinalizer, IntroduceOperator,
        IntroduceProperty, IntroduceIndexer, OverrideFinalizer, RemoveAttributes, AddInitializer, AddContract,
        ImplementInterface, AddAnnotation, IntroduceConstructor, OverrideConstructor, OverrideConstructorChainCall,
        IntroduceType, IntroduceNamespace, OverrideEventRaise, OverrideEventInvoke, PullConstructorParameter,
        IntroduceExtensionBlock
    }
    public interface IAdviceFactory { }
    public interface IAdviceAttribute { }
    public interface ITemplateAttribute : IAdviceAttribute { }
    public enum InitializerKind
    {
        BeforeInstanceConstructor, BeforeTypeConstructor, AfterLastInstanceConstructor, AfterObjectInitializer
    }
}

namespace Metalama.Framework.Aspects
{
    public abstract class Aspect : Attribute, IAspect { }
    [AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
    public sealed class AspectOrderAttribute : Attribute
    {
        public AspectOrderAttribute(params Type[] orderedAspectTypes) { }
        public AspectOrderAttribute(params string[] orderedAspectLayers) { }
        public AspectOrderAttribute(AspectOrderDirection direction, params Type[] orderedAspectTypes) { }
        public AspectOrderAttribute(AspectOrderDirection direction, params string[] orderedAspectLayers) { }
        public bool ApplyToDerivedTypes { get; set; } = true;
    }
    public enum AspectOrderDirection { RunTime, CompileTime }
    public enum AspectPredecessorKind { Attribute, ChildAspect, RequiredAspect, Inherited, Fabric, Interactive }
    [AttributeUsage(AttributeTargets.Assembly)]
    public abstract class CompilationAspect : Aspect, IAspect<ICompilation>
    {
        public virtual void BuildAspect(IAspectBuilder<ICompilation> builder) { }
        public virtual void BuildEligibility(IEligibilityBuilder<ICompilation> builder) { }
    }
    public sealed class CompileTimeAttribute : ScopeAttribute { }
    public sealed class CompiledTemplateAttribute : Attribute { }
    [AttributeUsage(AttributeTargets.Constructor)]
    public abstract class ConstructorAspect : Aspect, IAspect<IConstructor>
    {
        public virtual void BuildAspect(IAspectBuilder<IConstructor> builder) { }
        public virtual void BuildEligibility(IEligibilityBuilder<IConstructor> builder)
            => builder.DeclaringType().MustBeRunTimeOnly();
    }
    [AttributeUsage(
        AttributeTargets.ReturnValue | AttributeTargets.Parameter | AttributeTargets.Field | AttributeTargets.Property)]
    [Layers("Build")]
    [Inheritable]
    public abstract class ContractAspect : Aspect, IAspect<IParameter>, IAspect<IFieldOrPropertyOrIndexer>
    {
        public const string BuildLayer = "Build";
        private readonly ContractDirection given = ContractDirection.Default;
        protected ContractAspect() { }
        protected ContractAspect(ContractDirection direction) => given = direction;
        void IAspect<IFieldOrPropertyOrIndexer>.BuildAspect(IAspectBuilder<IFieldOrPropertyOrIndexer> builder)
        {
            if (builder.Layer == BuildLayer) BuildAspect(builder);
        }
        void IAspect<IParameter>.BuildAspect(IAspectBuilder<IParameter> builder)
        {
            if (builder.Layer == BuildLayer) BuildAspect(builder);
        }
        public virtual void BuildAspect(IAspectBuilder<IFieldOrPropertyOrIndexer> builder) => Check(builder);
        public virtual void BuildAspect(IAspectBuilder<IParameter> builder) => Check(builder);
        public virtual void BuildEligibility(IEligibilityBuilder<IFieldOrPropertyOrIndexer> builder)
            => BuildEligibilityForDirection(builder, ContractDirection.Default);
        public virtual void BuildEligibility(IEligibilityBuilder<IParameter> builder)
            => BuildEligibilityForDirection(builder, ContractDirection.Default);
        protected static void BuildEligibilityForDirection(IEligibilityBuilder<IDeclaration> builder, ContractDirection way)
            => builder.AddRule(EligibilityRuleFactory.GetContractAdviceEligibilityRule(way));
        public static void RedirectContracts(IAspectBuilder builder, IFieldOrPropertyOrIndexer source, IParameter target) { }
        private void Check(IAspectBuilder builder)
        {
            var cause = builder.AspectInstance.Predecessors[0];
            var isInherited = cause.Kind == AspectPredecessorKind.Inherited;
            var way = GetDefinedDirection(builder);
            if (way == ContractDirection.Default)
            {
                var model = isInherited && builder.Target is not IParameter ? cause.Instance.TargetDeclaration : builder.Target;
                way = TakesInput(model) ? ContractDirection.Input : ContractDirection.Output;
            }
            var input = way is ContractDirection.Input or ContractDirection.Both && (!isInherited || TakesInput(builder.Target));
            var output = way is ContractDirection.Output or ContractDirection.Both && (!isInherited || GivesOutput(builder.Target));
            foreach (var other in builder.AspectInstance.SecondaryInstances)
            {
                var further = other.Aspect.GetDefinedDirection(builder);
                input |= further is ContractDirection.Input or ContractDirection.Both;
                output |= further is ContractDirection.Output or ContractDirection.Both;
            }
            way = input ? (output ? ContractDirection.Both : ContractDirection.Input)
                : output ? ContractDirection.Output : ContractDirection.None;
            way = GetActualDirection(builder, way);
            if (way == ContractDirection.None) builder.SkipAspect();
            else builder.VerifyEligibility(EligibilityRuleFactory.GetContractAdviceEligibilityRule(way));
        }
        private static bool TakesInput(IDeclaration it)
            => it is IParameter ? !it.IsReturnParameter && it.RefKind != RefKind.Out : it.SetMethod != null;
        private static bool GivesOutput(IDeclaration it)
            => it is IParameter ? it.IsReturnParameter || it.RefKind is RefKind.Out or RefKind.Ref : it.GetMethod != null;
        protected virtual ContractDirection GetDefinedDirection(IAspectBuilder builder) => given;
        protected virtual ContractDirection GetActualDirection(IAspectBuilder builder, ContractDirection direction)
            => direction;
        [Template] public abstract void Validate(dynamic value);
    }
    public enum ContractDirection { None, Default, Input, Output, Both }
    [CompileTime]
    public abstract class DeclarativeAdviceAttribute : Attribute, IAdviceAttribute { public string Layer { get; set; } }
    public sealed class EditorExperienceAttribute : Attribute { }
    [AttributeUsage(AttributeTargets.Event)]
    public abstract class EventAspect : Aspect, IAspect<IEvent>
    {
        public virtual void BuildAspect(IAspectBuilder<IEvent> builder) { }
        public virtual void BuildEligibility(IEligibilityBuilder<IEvent> builder)
            => builder.DeclaringType().MustBeRunTimeOnly();
    }
    [AttributeUsage(AttributeTargets.All)]
    public sealed class ExcludeAspectAttribute : Attribute
    {
        public ExcludeAspectAttribute(params Type[] excludedAspectTypes) { }
        public string Justification { get; set; }
    }
    [AttributeUsage(AttributeTargets.Field)]
    public abstract class FieldAspect : Aspect, IAspect<IField>
    {
        public virtual void BuildAspect(IAspectBuilder<IField> builder) { }
        public virtual void BuildEligibility(IEligibilityBuilder<IField> builder)
            => builder.DeclaringType().MustBeRunTimeOnly();
    }
    [AttributeUsage(AttributeTargets.Field | AttributeTargets.Property)]
    public abstract class FieldOrPropertyAspect : Aspect, IAspect<IFieldOrProperty>
    {
        public virtual void BuildAspect(IAspectBuilder<IFieldOrProperty> builder) { }
        public virtual void BuildEligibility(IEligibilityBuilder<IFieldOrProperty> builder)
            => builder.DeclaringType().MustBeRunTimeOnly();
    }
    public sealed class ForcedGenericRunTimeOrCompileTimeAttribute : ScopeAttribute { }
    public interface IAdviser { }
    public interface IAdviser<out T> : IAdviser { }
    [RunTimeOrCompileTime]
    public interface IAspect : ICompileTimeSerializable, ITemplateProvider { }
    public interface IAspect<in T> : IAspect, IEligible<T> { void BuildAspect(IAspectBuilder<T> builder) { } }
    public interface IAspectBuilder : IAdviser { }
    public interface IAspectBuilder<out TAspectTarget> : IAspectBuilder, IAdviser<TAspectTarget> { }
    public interface IAspectClass { }
    public interface IAspectInstance : IAspectPredecessor { }
    public interface IAspectPredecessor { }
    [CompileTime]
    public interface IAspectState : ICompileTimeSerializable { }
    public interface IConditionallyInheritableAspect : IAspect
    {
        bool IsInheritable(IDeclaration targetDeclaration, IAspectInstance aspectInstance);
    }
    [RunTimeOrCompileTime]
    public interface ITemplateProvider { }
    [AttributeUsage(AttributeTargets.Class)]
    public sealed class InheritableAttribute : Attribute { }
    public sealed class InterfaceMemberAttribute : TemplateAttribute { }
    public enum InterfaceMemberOverrideStrategy { Default = 0, Fail, MakeExplicit, Ignore = 3 }
    public sealed class IntroduceAttribute : DeclarativeAdviceAttribute, ITemplateAttribute
    {
        public string Name { get; set; }
        public Accessibility Accessibility { get; set; }
        public bool IsVirtual { get; set; }
        public IntroductionScope Scope { get; set; }
        public OverrideStrategy WhenExists { get; set; }
    }
    public enum IntroductionScope { Default, Instance, Static, Target }
    [AttributeUsage(AttributeTargets.Class)]
    public sealed class LayersAttribute : Attribute { public LayersAttribute(params string[] layers) { } }
    [AttributeUsage(AttributeTargets.Method)]
    public abstract class MethodAspect : Aspect, IAspect<IMethod>
    {
        public virtual void BuildAspect(IAspectBuilder<IMethod> builder) { }
        public virtual void BuildEligibility(IEligibilityBuilder<IMethod> builder)
            => builder.DeclaringType().MustBeRunTimeOnly();
    }
    [AttributeUsage(AttributeTargets.Event)]
    public abstract class OverrideEventAspect : EventAspect
    {
        public override void BuildAspect(IAspectBuilder<IEvent> builder) { }
        public override void BuildEligibility(IEligibilityBuilder<IEvent> builder)
            => builder.AddRule(EligibilityRuleFactory.GetAdviceEligibilityRule(AdviceKind.OverrideEvent));
        [Template] public virtual void OverrideAdd(dynamic handler) { }
        [Template] public virtual void OverrideRemove(dynamic handler) { }
        [Template] public virtual dynamic OverrideInvoke(dynamic handler) => default;
    }
    [AttributeUsage(AttributeTargets.Property | AttributeTargets.Field)]
    public abstract class OverrideFieldOrPropertyAspect : FieldOrPropertyAspect
    {
        public override void BuildAspect(IAspectBuilder<IFieldOrProperty> builder) { }
        public override void BuildEligibility(IEligibilityBuilder<IFieldOrProperty> builder)
            => builder.AddRule(EligibilityRuleFactory.GetAdviceEligibilityRule(AdviceKind.OverrideFieldOrPropertyOrIndexer));
        [Template] public abstract dynamic OverrideProperty { get; set; }
        [Template] public virtual IEnumerable<dynamic> OverrideEnumerableProperty => default;
        [Template] public virtual IEnumerator<dynamic> OverrideEnumeratorProperty => default;
    }
    [AttributeUsage(AttributeTargets.Method)]
    public abstract class OverrideMethodAspect : MethodAspect
    {
        public override void BuildAspect(IAspectBuilder<IMethod> builder) { }
        public override void BuildEligibility(IEligibilityBuilder<IMethod> builder)
            => builder.AddRule(EligibilityRuleFactory.GetAdviceEligibilityRule(AdviceKind.OverrideMethod));
        [Template] public abstract dynamic OverrideMethod();
        [Template] public virtual Task<dynamic> OverrideAsyncMethod() => default;
        [Template] public virtual IEnumerable<dynamic> OverrideEnumerableMethod() => default;
        [Template] public virtual IEnumerator<dynamic> OverrideEnumeratorMethod() => default;
        [Template] public virtual IAsyncEnumerable<dynamic> OverrideAsyncEnumerableMethod() => default;
        [Template] public virtual IAsyncEnumerator<dynamic> OverrideAsyncEnumeratorMethod() => default;
        protected bool UseAsyncTemplateForAnyAwaitable { get; init; }
        protected bool UseEnumerableTemplateForAnyEnumerable { get; init; }
    }
    public enum OverrideStrategy { Default = Fail, Fail = 0, Ignore = 1, Override = 2, New = 3 }
    [AttributeUsage(AttributeTargets.Parameter)]
    public abstract class ParameterAspect : Aspect, IAspect<IParameter>
    {
        public virtual void BuildAspect(IAspectBuilder<IParameter> builder) { }
        public virtual void BuildEligibility(IEligibilityBuilder<IParameter> builder)
            => builder.DeclaringMember().DeclaringType().MustBeRunTimeOnly();
    }
    [AttributeUsage(AttributeTargets.Property)]
    public abstract class PropertyAspect : Aspect, IAspect<IProperty>
    {
        public virtual void BuildAspect(IAspectBuilder<IProperty> builder) { }
        public virtual void BuildEligibility(IEligibilityBuilder<IProperty> builder)
            => builder.DeclaringType().MustBeRunTimeOnly();
    }
    [AttributeUsage(AttributeTargets.Class)]
    [CompileTime]
    public sealed class RequireAspectWeaverAttribute : Attribute
    {
        public RequireAspectWeaverAttribute(string weaverType) { }
        public RequireAspectWeaverAttribute(Type weaverType) { }
    }
    public sealed class RunTimeAttribute : ScopeAttribute { }
    public sealed class RunTimeOrCompileTimeAttribute : ScopeAttribute { }
    public abstract class ScopeAttribute : Attribute { }
    public class TemplateAttribute : Attribute, ITemplateAttribute { }
    public sealed class ThisAttribute : Attribute { }
    [AttributeUsage(
        AttributeTargets.Class | AttributeTargets.Struct | AttributeTargets.Interface | AttributeTargets.Delegate
            | AttributeTargets.Enum)]
    public abstract class TypeAspect : Aspect, IAspect<INamedType>
    {
        public virtual void BuildAspect(IAspectBuilder<INamedType> builder) { }
        public virtual void BuildEligibility(IEligibilityBuilder<INamedType> builder)
            => builder.MustBeRunTimeOnly();
    }
    [AttributeUsage(AttributeTargets.GenericParameter)]
    public abstract class TypeParameterAspect : Aspect, IAspect<ITypeParameter>
    {
        public virtual void BuildAspect(IAspectBuilder<ITypeParameter> builder) { }
        public virtual void BuildEligibility(IEligibilityBuilder<ITypeParameter> builder) { }
    }
    public static class meta { }
}

namespace Metalama.Framework.Code
{
    public enum Accessibility
    {
        Undefined = 0, Private = 1, PrivateProtected = 2, Protected = 3, Internal = 4, ProtectedInternal = 5,
        Public = 6
    }
    public enum ConstructorInitializerKind { None, Base, This }
    public enum ConversionKind
    {
        Default, Reference, Implicit, TypeDefinition, Identical, ImplicitReference = Reference
    }
    public enum DeclarationKind
    {
        None, Compilation, NamedType, Method, Property, Indexer, Field, Event, Parameter, TypeParameter, Attribute,
        ManagedResource, Constructor, Finalizer, Operator, AssemblyReference, Namespace, Type, ExtensionBlock
    }
    public enum DeclarationOriginKind { Source, External, Aspect, Generator }
    public enum DerivedTypesOptions
    {
        Default, All = Default, DirectOnly, FirstLevelWithinCompilationOnly, IncludingExternalTypesDangerous
    }
    public enum EnumerableKind
    {
        None, IEnumerable, IEnumerator, UntypedIEnumerable, UntypedIEnumerator, IAsyncEnumerable, IAsyncEnumerator
    }
    public enum ExecutionScope { Default, RunTime = Default, CompileTime, RunTimeOrCompileTime }
    public enum FieldKind { Default, TupleElement }
    public interface IAnnotation : ICompileTimeSerializable { }
    public interface IAnnotation<in T> : IAnnotation { }
    public interface IAssembly : IDeclaration { }
    public interface IAttribute : IDeclaration, IAttributeData, IAspectPredecessor { }
    public interface IAttributeData { }
    public interface ICompilation : IAssembly { }
    public interface ICompilationElement { }
    public interface IConstructor : IMethodBase { }
    public interface IDeclaration : ICompilationElement { }
    public interface IEvent : IHasAccessors { }
    public interface IExpression : IHasType { }
    public interface IExtensionBlock : INamedType { }
    public interface IField : IFieldOrProperty { }
    public interface IFieldOrProperty : IFieldOrPropertyOrIndexer { }
    public interface IFieldOrPropertyOrIndexer : IHasAccessors { }
    public interface IGeneric : IMemberOrNamedType { }
    public interface IHasAccessors : IMember, IHasType { }
    public interface IHasParameters : IMember { }
    public interface IHasType { }
    public interface IIndexer : IPropertyOrIndexer, IHasParameters { }
    public interface IMember : IMemberOrNamedType { }
    public interface IMemberOrNamedType : INamedDeclaration { }
    public interface IMethod : IMethodBase, IGeneric { }
    public interface IMethodBase : IHasParameters { }
    public interface INamedDeclaration : IDeclaration { }
    public interface INamedType : IType, IGeneric, INamespaceOrNamedType { }
    public interface INamespace : INamespaceOrNamedType { }
    public interface INamespaceOrNamedType : INamedDeclaration { }
    public interface IParameter : INamedDeclaration, IExpression { }
    public interface IProperty : IFieldOrProperty, IPropertyOrIndexer { }
    public interface IPropertyOrIndexer : IFieldOrPropertyOrIndexer { }
    public interface IRef { }
    public interface IRef<out T> : IRef { }
    public interface ITupleType : INamedType { }
    public interface IType : ICompilationElement { }
    public interface ITypeParameter : INamedDeclaration, IType { }
    public enum MethodKind
    {
        Default, Finalizer, PropertyGet, PropertySet, EventAdd, EventRemove, EventRaise,
        ExplicitInterfaceImplementation, Operator, LocalFunction, Lambda, DelegateInvoke
    }
    public enum OperatorCategory { None, Unary, Binary, Conversion, BinaryAssignment, UnaryAssignment }
    public enum OperatorKind
    {
        None, ImplicitConversion, ExplicitConversion, Addition, BitwiseAnd, BitwiseOr, Decrement, Division, Equality,
        ExclusiveOr, False, GreaterThan, GreaterThanOrEqual, Increment, Inequality, LeftShift, LessThan,
        LessThanOrEqual, LogicalNot, Modulus, Multiplication, Multiply = Multiplication, OnesComplement, RightShift,
        Subtraction, True, UnaryNegation, UnaryPlus, UnsignedRightShift, AdditionAssignment, SubtractionAssignment,
        DivisionAssignment, ModulusAssignment, BitwiseAndAssignment, BitwiseOrAssignment, ExclusiveOrAssignment,
        LeftShiftAssignment, RightShiftAssignment, UnsignedRightShiftAssignment, CheckedExplicitConversion,
        CheckedAddition, CheckedDecrement, CheckedDivision, CheckedIncrement, CheckedMultiply, CheckedSubtraction,
        CheckedUnaryNegation, LogicalOr, LogicalAnd, Concatenate, Exponent, IntegerDivision, Like,
        MultiplicationAssignment, IncrementAssignment, DecrementAssignment, CheckedAdditionAssignment,
        CheckedSubtractionAssignment, CheckedMultiplicationAssignment, CheckedDivisionAssignment,
        CheckedIncrementAssignment, CheckedDecrementAssignment
    }
    public enum RefKind { None, Ref, In, RefReadOnly, Out }
    [Flags] public enum ReferenceKinds : long
    {
        None = 0, All = -1, Default = 1 << 0, BaseType = 1 << 1, TypeArgument = 1 << 2, TypeOf = 1 << 3,
        ParameterType = 1 << 4, TypeConstraint = 1 << 5, ObjectCreation = 1 << 7, MemberType = 1 << 8,
        LocalVariableType = 1 << 9, AttributeType = 1 << 10, ReturnType = 1 << 11, ArrayElementType = 1 << 12,
        ArrayType = ArrayElementType, NullableType = 1 << 13, PointerType = 1 << 14, RefType = 1 << 15,
        TupleType = TupleElementType, TupleElementType = 1 << 16, Invocation = 1 << 17, Assignment = 1 << 18,
        OverrideMember = 1 << 19, InterfaceMemberImplementation = 1 << 20, UsingNamespace = 1 << 21,
        Using = UsingNamespace, NameOf = 1 << 22, BaseConstructor = 1 << 23, ArrayCreation = 1 << 24,
        CastType = 1 << 25, IsType = 1 << 26
    }
    public enum SpecialType
    {
        None, Void, Object, Byte, SByte, Int16, UInt16, Int32, UInt32, Int64, UInt64, String, Decimal, Single, Double,
        Boolean, IEnumerable, IEnumerator, IEnumerable_T, IEnumerator_T, List_T, IAsyncEnumerable_T,
        IAsyncEnumerator_T, ValueTask, ValueTask_T, Task, Task_T, Char, Type, ValueTuple, Nullable_T, Count
    }
    public static class TypeFactory { }
    public enum TypeKind
    {
        Array, Class, RecordClass, Delegate, Dynamic, Enum, TypeParameter, Interface, Pointer, Struct, RecordStruct,
        FunctionPointer, Error, Extension, Tuple
    }
    public enum TypeKindConstraint { None, Class, Struct, Unmanaged, NotNull, Default }
    public readonly struct TypedConstant : IExpression { }
    public enum VarianceKind { None, In, Out }
    public enum Writeability { None = 0, ConstructorOnly = 1, InitOnly = 2, All = 3 }
}

namespace Metalama.Framework.Code.Comparers
{
    public enum TypeComparison { Default, IncludeNullability }
}

namespace Metalama.Framework.Code.Types
{
    public interface IArrayType : IType { }
    public interface IDynamicType : IType { }
    public interface IFunctionPointerType : IType { }
    public interface IPointerType : IType { }
}

namespace Metalama.Framework.Diagnostics
{
    public sealed class DiagnosticDefinition : DiagnosticDefinition<None> { }
    public class DiagnosticDefinition<T> { }
    public readonly struct ScopedDiagnosticSink { }
    public enum Severity { Hidden = 0, Info = 1, Warning = 2, Error = 3 }
    public sealed class SuppressionDefinition { }
}

namespace Metalama.Framework.Eligibility
{
    // The resolver knows the combinators of IEligibilityBuilder, and looks here for any other method of it.
    public static class EligibilityExtensions
    {
        public static void MustBeRunTimeOnly(dynamic builder)
            => builder.MustSatisfy(it => it.ExecutionScope == ExecutionScope.RunTime, it => $"{it} must be run-time only");
        public static void MustBeExplicitlyDeclared(dynamic builder)
            => builder.MustSatisfy(it => !it.IsImplicitlyDeclared, it => $"{it} must be explicitly declared");
        public static void MustBeStatic(dynamic builder)
            => builder.MustSatisfy(it => it.IsStatic, it => $"{it} must be static");
        public static void MustNotBeStatic(dynamic builder)
            => builder.MustSatisfy(it => !it.IsStatic, it => $"{it} must not be static");
        public static void MustNotBeAbstract(dynamic builder)
            => builder.MustSatisfy(it => !it.IsAbstract, it => $"{it} must not be abstract");
        public static void MustNotBeExtern(dynamic builder)
            => builder.MustSatisfy(it => !it.IsExtern, it => $"{it} must not be extern");
        public static void MustNotBePartial(dynamic builder)
            => builder.MustSatisfy(it => !it.IsPartial, it => $"{it} must not be partial");
        public static void MustNotBeInterface(dynamic builder)
            => builder.MustSatisfy(it => it.TypeKind != TypeKind.Interface, it => $"{it} must not be an interface");
        public static void MustNotBeExtensionBlock(dynamic builder)
            => builder.MustSatisfy(it => it is not IExtensionBlock, it => $"{it} must not be an extension block");
        public static void MustNotBeExtensionBlockReceiverParameter(dynamic builder)
            => builder.MustSatisfy(it => it.ContainingDeclaration is not IExtensionBlock, it => $"{it} must be no receiver");
        public static void MustNotBePrimaryConstructor(dynamic builder)
            => builder.MustSatisfy(it => !it.IsPrimary, it => $"{it} must not be a primary constructor");
        public static void MustNotBePrimaryConstructorOfNonRecordType(dynamic builder)
            => builder.MustSatisfy(it => !it.IsPrimary || it.DeclaringType.IsRecord, it => $"{it} must not be primary");
        public static void MustNotBeRecordCopyConstructor(dynamic builder)
            => builder.MustSatisfy(it => !it.IsRecordCopyConstructor(), it => $"{it} must not be a copy constructor");
        public static void MustBeReturnParameter(dynamic builder)
            => builder.MustSatisfy(it => it.IsReturnParameter, it => $"{it} must be a return value");
        public static void MustNotBeReturnParameter(dynamic builder)
            => builder.MustSatisfy(it => !it.IsReturnParameter, it => $"{it} must not be a return value");
        public static void MustBeRef(dynamic builder)
            => builder.MustSatisfy(it => it.RefKind == RefKind.Ref, it => $"{it} must be passed by ref");
        public static void MustNotBeVoid(dynamic builder)
            => builder.MustSatisfy(it => it.Type.SpecialType != SpecialType.Void, it => $"{it} must not be void");
        public static void MustHaveAspectOfType(dynamic builder, Type type)
            => builder.MustSatisfy(it => it.Enhancements().HasAspect(type), it => $"{it} must have a {type.Name}");
        public static void MustNotHaveAspectOfType(dynamic builder, Type type)
            => builder.MustSatisfy(it => !it.Enhancements().HasAspect(type), it => $"{it} must have no {type.Name}");
        public static void MustHaveAttributeOfType(dynamic builder, Type type)
            => builder.MustSatisfy(it => it.Attributes.Any(type), it => $"{it} must have a {type.Name}");
        public static void MustNotHaveAttributeOfType(dynamic builder, Type type)
            => builder.MustSatisfy(it => !it.Attributes.Any(type), it => $"{it} must have no {type.Name}");
        public static void MustNotBeRef(dynamic builder) => builder.MustSatisfy(
            it => it is INamedType ? !it.IsRef : it.RefKind == RefKind.None, it => $"{it} must not be ref");
        public static void MustBeReadable(dynamic builder) => builder.MustSatisfy(
            it => it is IParameter ? it.RefKind != RefKind.Out : it.GetMethod != null, it => $"{it} must be readable");
        public static void MustBeWritable(dynamic builder) => builder.MustSatisfy(
            it => it is IParameter ? it.RefKind is RefKind.Ref or RefKind.Out : it.Writeability != Writeability.None,
            it => $"{it} must be writable");
        public static void MustNotHaveRefOrOutParameter(dynamic builder) => builder.MustSatisfy(
            it => it.Parameters.All(parameter => parameter.RefKind is not (RefKind.Ref or RefKind.Out)),
            it => $"{it} must have no ref or out parameter");
        public static void MustHaveAccessibility(dynamic builder, params object[] allowed) => builder.MustSatisfy(
            it => allowed.Contains(it.Accessibility), it => $"{it} must be {string.Join(" or ", allowed).ToLower()}");
        public static void MustBeInstanceOfAnyType(dynamic builder, params Type[] types) => builder.MustSatisfy(
            it => types.Any(type => type.IsInstanceOfType(it)),
            it => $"{it} must be an {string.Join(" or ", types.Select(type => type.Name))}");
        public static void MustBeInstanceOfType(dynamic builder, Type type) => MustBeInstanceOfAnyType(builder, type);
        public static void MustBeOfType(dynamic builder, Type type) => MustBeInstanceOfAnyType(builder, type);
        public static void MustBeOfAnyType(dynamic builder, params Type[] types) => MustBeInstanceOfAnyType(builder, types);
        public static void MustBeConvertibleTo(dynamic builder, object type, ConversionKind kind = ConversionKind.Default)
            => builder.MustSatisfy(it => it.IsConvertibleTo(type, kind), it => $"{it} must be convertible to {type}");
        public static void MustBeConvertibleTo<T>(dynamic builder) => MustBeConvertibleTo(builder, typeof(T));
        public static void MustBe(dynamic builder, object type, ConversionKind kind = ConversionKind.Default)
            => MustBeConvertibleTo(builder, type, kind);
        public static void MustBe<T>(dynamic builder) => MustBeConvertibleTo(builder, typeof(T));
        public static void MustEqual(dynamic builder, object other)
            => builder.MustSatisfy(it => it.Equals(other), it => $"{it} must be {other}");
        // What an aspect with [Introduce] members demands.
        internal static void MustTakeIntroductions(dynamic builder, bool areOfInstances)
        {
            builder.MustBeInstanceOfType(typeof(IMemberOrNamedType));
            builder.MustBeExplicitlyDeclared();
            if (areOfInstances) builder.ExceptForInheritance().MustSatisfy(
                it => it.GetClosestNamedType() is { IsStatic: false },
                it => $"it introduces instance members, so the type must not be static");
        }
        internal static void MustBeOverridable(dynamic builder)
        {
            builder.ExceptForInheritance().MustNotBeAbstract();
            builder.MustSatisfy(
                it => !it.IsImplicitlyDeclared || (it is IMethod && it.DeclaringMember is { IsImplicitlyDeclared: false }),
                it => $"{it} must be explicitly declared");
            builder.DeclaringType().MustHoldCode();
        }
        internal static void MustHoldCode(dynamic type)
        {
            type.MustBeRunTimeOnly();
            type.MustNotBeRef();
            type.ExceptForInheritance().MustNotBeEnumOrDelegate();
        }
        internal static void MustNotBeEnumOrDelegate(dynamic type) => type.MustSatisfy(
            it => it.TypeKind is not (TypeKind.Enum or TypeKind.Delegate), it => $"{it} must be a class, struct or interface");
    }
    public static class EligibilityRuleFactory
    {
        public static IEligibilityRule<IDeclaration> GetAdviceEligibilityRule(AdviceKind kind) => kind switch
        {
            AdviceKind.OverrideMethod => CreateRule<IDeclaration, IMethod>(method =>
            {
                method.MustBeOverridable();
                method.MustNotBeRef();
                method.MustNotBeExtern();
            }),
            AdviceKind.OverrideFieldOrPropertyOrIndexer => CreateRule<IDeclaration, IFieldOrPropertyOrIndexer>(member =>
            {
                member.MustBeOverridable();
                member.MustNotBeRef();
                member.MustSatisfy(it => it is not IField { Writeability: Writeability.None }, it => $"{it} must not be a constant");
            }),
            AdviceKind.OverrideEvent => CreateRule<IDeclaration, IEvent>(it => it.MustBeOverridable()),
            AdviceKind.OverrideConstructor => CreateRule<IDeclaration, IConstructor>(constructor =>
            {
                constructor.MustNotBeRecordCopyConstructor();
                constructor.DeclaringType().MustHoldCode();
            }),
            AdviceKind.ImplementInterface or AdviceKind.IntroduceMethod or AdviceKind.IntroduceField
                or AdviceKind.IntroduceEvent or AdviceKind.IntroduceProperty or AdviceKind.IntroduceIndexer
                or AdviceKind.IntroduceConstructor or AdviceKind.IntroduceFinalizer or AdviceKind.IntroduceOperator
                => CreateRule<IDeclaration, INamedType>(type =>
                {
                    type.MustNotBeEnumOrDelegate();
                    type.MustBeExplicitlyDeclared();
                    type.MustBeRunTimeOnly();
                    if (kind == AdviceKind.ImplementInterface) type.MustNotBeStatic();
                }),
            _ => Unknown(),
        };
        public static IEligibilityRule<IDeclaration> GetContractAdviceEligibilityRule(ContractDirection way) => way switch
        {
            ContractDirection.Default => anyWay,
            ContractDirection.Input => input,
            ContractDirection.Output => output,
            ContractDirection.Both => bothWays,
        };
        private static readonly object anyWay = Contract(false, false), input = Contract(true, false),
            output = Contract(false, true), bothWays = Contract(true, true);
        private static IEligibilityRule<IDeclaration> Unknown() => default;
        private static IEligibilityRule<IDeclaration> Contract(bool takes, bool gives) => CreateRule<IDeclaration>(target =>
        {
            var parameter = target.Convert().When<IParameter>();
            if (takes) parameter.MustNotBeReturnParameter();
            if (takes && gives) parameter.MustBeRef();
            else if (takes) parameter.MustBeReadable();
            else if (gives) parameter.If(it => !it.IsReturnParameter).MustBeWritable();
            parameter.MustSatisfy(
                it => !it.IsReturnParameter || it.DeclaringMember.GetAsyncInfo().ResultType.SpecialType != SpecialType.Void,
                it => $"the method must return a value");
            var method = parameter.DeclaringMember();
            method.MustBeExplicitlyDeclared();
            method.ExceptForInheritance().MustNotBeAbstract();
            method.MustSatisfy(it => !it.IsPartial || it.HasImplementation, it => $"{it} must have an implementation");
            method.DeclaringType().MustBeRunTimeOnly();

            var member = target.Convert().When<IFieldOrPropertyOrIndexer>();
            if (gives && !takes) member = member.Convert().When<IPropertyOrIndexer>();
            if (takes) member.MustBeWritable();
            if (gives) member.MustBeReadable();
            if (!takes && !gives) member.Convert().When<IField>().MustBeWritable();
            if (!takes || !gives) member.MustBeExplicitlyDeclared();
            member.DeclaringType().MustBeRunTimeOnly();
            member.ExceptForInheritance().MustNotBeAbstract();
        });
    }
    [Flags] public enum EligibleScenarios
    {
        None = 0, Inheritance = 1, Default = 2, Aspect = Default, LiveTemplate = 4,
        All = Inheritance | Default | LiveTemplate
    }
    public interface IDescribedObject<out T> { }
    public interface IEligibilityBuilder { }
    public interface IEligibilityBuilder<out T> : IEligibilityBuilder { }
    [CompileTime]
    public interface IEligibilityRule<in T> { }
    [CompileTime]
    public interface IEligible<in T> { void BuildEligibility(IEligibilityBuilder<T> builder) { } }
}

namespace Metalama.Framework.Fabrics
{
    [CompileTime]
    public abstract class Fabric : ICompileTimeSerializable, ITemplateProvider { }
    public interface IAmender { }
    public interface IAmender<out T> : IAmender, IQuery<T> { }
    public interface INamespaceAmender : IAmender<INamespace> { }
    public interface IProjectAmender : IAmender<ICompilation> { }
    public interface IQuery { }
    public interface IQuery<out TDeclaration> : IQuery { }
    public interface ITaggedQuery<out TDeclaration, out TTag> : IQuery<TDeclaration> { }
    public interface ITypeAmender : IAmender<INamedType>, IAdviser<INamedType> { }
    public abstract class NamespaceFabric : Fabric { public abstract void AmendNamespace(INamespaceAmender amender); }
    public abstract class ProjectFabric : Fabric { public abstract void AmendProject(IProjectAmender amender); }
    public abstract class TransitiveProjectFabric : ProjectFabric { }
    public abstract class TypeFabric : Fabric { public virtual void AmendType(ITypeAmender amender) { } }
}

namespace Metalama.Framework.Options
{
    public enum ApplyChangesAxis { SameDeclaration, ContainingDeclaration, BaseDeclaration, TargetDeclaration, Aspect }
    [CompileTime]
    public struct ApplyChangesContext(ApplyChangesAxis axis = ApplyChangesAxis.SameDeclaration, IDeclaration target = null)
    {
        // A merge that never looks at the declaration gives the same result for all of them.
        // The list is shared by the copies of this struct.
        private readonly List<bool> reads = new List<bool>();
        internal bool WasDeclarationRead => reads.Count > 0;
        public ApplyChangesAxis Axis => axis;
        public IDeclaration Declaration { get { reads.Add(true); return target; } }
    }
    [RunTimeOrCompileTime]
    [AttributeUsage(AttributeTargets.Class)]
    public sealed class HierarchicalOptionsAttribute : Attribute
    {
        public bool InheritedByDerivedTypes { get; set; } = true;
        public bool InheritedByOverridingMembers { get; set; } = true;
        public bool InheritedByNestedTypes { get; set; } = true;
        public bool InheritedByMembers { get; set; } = true;
    }
    public interface IHierarchicalOptions : IIncrementalObject, ICompileTimeSerializable
    {
        IHierarchicalOptions GetDefaultOptions(OptionsInitializationContext context) => null;
    }
    public interface IHierarchicalOptions<in T> : IHierarchicalOptions { }
    [RunTimeOrCompileTime]
    public interface IHierarchicalOptionsProvider
    {
        IEnumerable<IHierarchicalOptions> GetOptions(in OptionsProviderContext context);
    }
    public interface IIncrementalKeyedCollectionItem<out TKey> : IIncrementalObject, ICompileTimeSerializable
    {
        TKey Key { get; }
    }
    [CompileTime]
    public interface IIncrementalObject { object ApplyChanges(object changes, in ApplyChangesContext context); }
    public static class IncrementalObjectExtensions
    {
        public static T ApplyChangesSafe<T>(this T baseOptions, T overrideOptions, in ApplyChangesContext context)
            => baseOptions == null || overrideOptions == null
                ? overrideOptions ?? baseOptions
                : baseOptions.ApplyChanges(overrideOptions, context);
    }
    public static class IncrementalHashSet
    {
        public static IncrementalHashSet<T> Empty<T>() => new IncrementalHashSet<T>();
        public static IncrementalHashSet<T> Clear<T>() => new IncrementalHashSet<T> { Clears = true };
        public static IncrementalHashSet<T> Add<T>(params T[] items) => Empty<T>().With(items, true);
        public static IncrementalHashSet<T> Remove<T>(params T[] items) => Empty<T>().With(items, false);
    }
    // A list of edits: an entry is true where it adds its key, and false where it removes it.
    public class IncrementalHashSet<T> : IIncrementalObject, IReadOnlyCollection<T>, ICompileTimeSerializable
    {
        internal Dictionary<T, bool> Edits = new Dictionary<T, bool>();
        internal bool Clears;
        public static IncrementalHashSet<T> Empty => new IncrementalHashSet<T>();
        public int Count => Edits.Count(it => it.Value);
        public bool IsEmpty => Count == 0;
        public IEnumerator<T> GetEnumerator() { foreach (var edit in Edits) if (edit.Value) yield return edit.Key; }
        public IncrementalHashSet<T> Add(params T[] items) => With(items, true);
        public IncrementalHashSet<T> Remove(params T[] items) => With(items, false);
        public IncrementalHashSet<T> ApplyChanges(IncrementalHashSet<T> other, in ApplyChangesContext context)
        {
            if (other.Clears) return other;
            var result = new IncrementalHashSet<T>();
            foreach (var edit in Edits.Concat(other.Edits)) result.Edits[edit.Key] = edit.Value;
            return result;
        }
        internal IncrementalHashSet<T> With(T[] items, bool isAdded)
        {
            var result = new IncrementalHashSet<T> { Clears = Clears };
            foreach (var edit in Edits) result.Edits[edit.Key] = edit.Value;
            foreach (var item in IncrementalKeyedCollection.Spread(items)) result.Edits[item] = isAdded;
            return result;
        }
    }
    public static class IncrementalKeyedCollection
    {
        public static IncrementalKeyedCollection<TKey, TValue> Empty<TKey, TValue>()
            => new IncrementalKeyedCollection<TKey, TValue>();
        public static IncrementalKeyedCollection<TKey, TValue> Clear<TKey, TValue>()
            => new IncrementalKeyedCollection<TKey, TValue> { Clears = true };
        public static IncrementalKeyedCollection<TKey, TValue> AddOrApplyChanges<TKey, TValue>(params TValue[] items)
            => Empty<TKey, TValue>().AddOrApplyChanges(items);
        public static IncrementalKeyedCollection<TKey, TValue> Remove<TKey, TValue>(params TValue[] items)
            => Empty<TKey, TValue>().Remove(Spread(items).Select(it => it.Key).ToArray());
        // One signature stands for the overloads that take an item, an array and a sequence.
        internal static bool IsSequence<T>(T[] items)
            => items.Length == 1 && items[0] is not string && items[0] is System.Collections.IEnumerable;
        internal static IEnumerable<T> Spread<T>(T[] items) => IsSequence(items) ? items[0] : items;
    }
    // A list of edits: an entry is null where it removes its key.
    public class IncrementalKeyedCollection<TKey, TValue>
        : IIncrementalObject, IReadOnlyCollection<TValue>, ICompileTimeSerializable
    {
        internal Dictionary<TKey, TValue> Edits = new Dictionary<TKey, TValue>();
        internal bool Clears;
        public static IncrementalKeyedCollection<TKey, TValue> Empty => new IncrementalKeyedCollection<TKey, TValue>();
        public int Count => Edits.Count(it => it.Value is not null);
        public bool IsEmpty => Count == 0;
        public IEnumerator<TValue> GetEnumerator()
        {
            foreach (var edit in Edits) if (edit.Value is not null) yield return edit.Value;
        }
        public IncrementalKeyedCollection<TKey, TValue> AddOrApplyChanges(params TValue[] items)
        {
            var isSequence = IncrementalKeyedCollection.IsSequence(items);
            var result = Copy(!isSequence && items.Length == 1);
            foreach (var item in isSequence ? items[0] : items)
                result.Put(item.Key, item, new ApplyChangesContext());
            return result;
        }
        public IncrementalKeyedCollection<TKey, TValue> Remove(params TKey[] keys)
        {
            var result = Copy(keys.Length == 1 && !IncrementalKeyedCollection.IsSequence(keys));
            foreach (var key in IncrementalKeyedCollection.Spread(keys)) result.Edits[key] = null;
            return result;
        }
        public IncrementalKeyedCollection<TKey, TValue> ApplyChanges(
            IncrementalKeyedCollection<TKey, TValue> overridingOptions, in ApplyChangesContext context)
        {
            var result = new IncrementalKeyedCollection<TKey, TValue>();
            if (!overridingOptions.Clears) foreach (var edit in Edits) result.Edits[edit.Key] = edit.Value;
            foreach (var edit in overridingOptions.Edits) result.Put(edit.Key, edit.Value, context);
            return result;
        }
        private void Put(TKey key, TValue item, ApplyChangesContext context)
            => Edits[key] = item is not null && Edits.TryGetValue(key, out var old) && old is not null
                ? old.ApplyChanges(item, context)
                : item;
        // The overloads that take a single item forget that the collection began with Clear.
        private IncrementalKeyedCollection<TKey, TValue> Copy(bool isSingle)
        {
            var result = new IncrementalKeyedCollection<TKey, TValue> { Clears = Clears && !isSingle };
            foreach (var edit in Edits) result.Edits[edit.Key] = edit.Value;
            return result;
        }
    }
    [CompileTime]
    public sealed class OptionsInitializationContext { public IProject Project { get; } }
    [CompileTime]
    public readonly struct OptionsProviderContext { public IDeclaration TargetDeclaration { get; } }
}

namespace Metalama.Framework.Project
{
    public interface IProject { }
    [CompileTime]
    public abstract class ProjectExtension { }
}

namespace Metalama.Framework.Serialization
{
    [CompileTime]
    public interface ICompileTimeSerializable { }
    public sealed class NonCompileTimeSerializedAttribute : Attribute { }
}
