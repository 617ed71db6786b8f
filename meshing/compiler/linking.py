"""Optimise and emit machine code once for each entry kernel, as a C linker would.

Left to itself, Numba does both for every kernel together with all that it calls, so a kernel that
lies seven calls deep is optimised eight times. That is half of its compile time.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary, ll
from numba.core.compiler import Compiler

# For what no kernel has: inner functions, `with`, `raise`, array expressions and literal loops.
IDLE_PASSES = {
    "FindLiterallyCalls",
    "InlineClosureLikes",
    "InlineInlinables",
    "LiteralPropagationSubPipelinePass",
    "LiteralUnroll",
    "MakeFunctionToJitFunction",
    "NopythonRewrites",
    "RewriteDynamicRaises",
    "WithLifting",
}


class _Library(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_functions(self, module: Any) -> None:
        """The optimisation of the whole does this too."""
        module.data_layout = self._codegen._data_layout


class _Part(_Library):
    """The code of a kernel that only other kernels call. It never runs as it stands."""

    def finalize(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0

    @property
    def codegen(self) -> Any:
        return _WithoutEnvironment(self._codegen)


class _WithoutEnvironment:
    """Numba would write the address of a function's Python constants into its machine code."""

    def __init__(self, codegen: Any) -> None:
        self._codegen = codegen

    def set_env(self, name: str, environment: object) -> None:
        """A part has no machine code, and a kernel no Python constants."""

    def __getattr__(self, name: str) -> Any:
        return getattr(self._codegen, name)


class _Whole(_Library):
    """The code of an entry kernel, with every part that it reaches."""

    def finalize(self) -> None:
        reached: dict[Any, None] = {}

        def visit(caller: Any) -> None:
            for library in caller._linking_libraries:
                if library not in reached:
                    if isinstance(library, _Part):
                        visit(library)
                    reached[library] = None

        visit(self)
        # Callers come first, since the linker takes only what is called already.
        self._linking_libraries = list(reversed(reached))
        self._offered = {function.name for function in self.get_defined_functions()}
        super().finalize()

    def _optimize_final_module(self) -> None:
        """The parts become private, so that LLVM may change how they are called."""
        for function in self.get_defined_functions():
            if function.name not in self._offered:
                function.linkage = "internal"
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)

    def serialize_using_object_code(self) -> tuple[str, str, tuple[bytes, bytes]]:
        """Numba stores all the bitcode too, for other kernels to link, and parses it at each load.
        No kernel calls this one, so the names of its functions will do."""
        names = sorted(self._offered & {function.name for function in self.get_defined_functions()})
        empty = "\n".join(f'define void @"{name}"() {{ ret void }}' for name in names)
        bitcode = ll.parse_assembly(empty).as_bitcode()
        return self.name, "object", (self._get_compiled_object(), bitcode)


class LinkingOnce(Compiler):  # type: ignore[misc]
    """For `njit(pipeline_class=...)`. A function with no wrapper for Python is a part."""

    def compile_extra(self, function: Any) -> Any:
        kind = _Part if self.state.flags.no_cpython_wrapper else _Whole
        self.state.library = kind(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        self.state.args = _Unprinted(self.state.args)
        return super().compile_extra(function)

    def define_pipelines(self) -> Any:
        (pipeline,) = super().define_pipelines()
        pipeline.passes = [each for each in pipeline.passes if each[0].__name__ not in IDLE_PASSES]
        pipeline.finalize()
        return [pipeline]


class _Unprinted(tuple[Any, ...]):
    """Before each pass Numba prints the arguments' types to a string, and a record's is long."""

    def __repr__(self) -> str:
        return "(...)"
