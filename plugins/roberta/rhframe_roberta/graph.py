"""Writes ONNX graphs, with matrix products in 8 bits."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import Any

import numpy as np
import onnxruntime
from numpy.typing import NDArray
from onnx import GraphProto, NodeProto, TensorProto, helper, numpy_helper

Floats = NDArray[np.float32]
# The name of a value in the graph, or a constant.
Value = str | NDArray[Any]

FLOAT, INTEGER = TensorProto.FLOAT, TensorProto.INT64
_CONTRIB = "com.microsoft"
# Without VNNI, two products of a byte and a weight are added in 16 bits, which larger weights would overflow.
_LARGEST_WEIGHT = 63


class Graph:
    """Each call adds a node, and returns the name of its output."""

    def __init__(self, numbers: Iterator[int] | None = None) -> None:
        self._numbers = numbers or count()
        self._nodes: list[NodeProto] = []
        self._constants: list[TensorProto] = []

    def inner(self) -> Graph:
        """A graph for the body of one of this graph's nodes."""
        return Graph(self._numbers)

    def name(self) -> str:
        return f"v{next(self._numbers)}"

    def __call__(self, operator: str, *inputs: Value, **attributes: Any) -> str:
        output = self.name()
        self._nodes.append(helper.make_node(operator, list(map(self._named, inputs)), [output], **attributes))
        return output

    def _named(self, value: Value) -> str:
        if isinstance(value, str):
            return value
        self._constants.append(numpy_helper.from_array(value, self.name()))
        return self._constants[-1].name

    def linear(self, rows: str, weights: Floats, bias: Floats | None, spread: Floats | None = None) -> str:
        """`rows @ weights.T + bias` in 8 bits. Each row has its own scale, so no row affects another.

        `spread` holds each input's mean and standard deviation. A few of RoBERTa's inputs are thirty times
        the size of the rest, and would use up the 8 bits unless they were centred and shrunk first.
        """
        if spread is not None:
            mean, scale = spread[0], np.sqrt(spread[1])
            rows = self("Mul", self("Sub", rows, mean), 1 / scale)
            shift = np.einsum("oi,i->o", weights, mean)
            weights, bias = weights * scale, shift if bias is None else bias + shift
        steps = np.maximum(np.abs(weights).max(axis=1), 1e-12) / np.float32(_LARGEST_WEIGHT)
        rounded = np.rint(weights / steps[:, None]).astype(np.int8)
        largest = self("ReduceMax", self("Abs", rows), np.array([-1]))
        largest = self("Max", largest, np.array(1e-20, np.float32))
        step, zero = np.array(1 / 127, np.float32), np.array(128, np.uint8)
        small = self("QuantizeLinear", self("Div", rows, largest), step, zero)
        product = self("MatMulIntegerToFloat", small, rounded.T, step, steps, zero, domain=_CONTRIB)
        product = self("Mul", product, largest)
        return product if bias is None else self("Add", product, bias)

    def finished(self, inputs: Mapping[str, int], outputs: Sequence[str]) -> GraphProto:
        """`inputs` gives each input's type. The outputs are floats."""
        return helper.make_graph(
            self._nodes,
            self.name(),
            [helper.make_tensor_value_info(name, kind, None) for name, kind in inputs.items()],
            [helper.make_tensor_value_info(name, FLOAT, None) for name in outputs],
            self._constants,
        )

    def session(self, inputs: Mapping[str, int], output: str, arena: bool = True) -> Any:
        """The graph, ready to run. It has no threads of its own, so a process that holds it can fork."""
        versions = [helper.make_opsetid("", 20), helper.make_opsetid(_CONTRIB, 1)]
        model = helper.make_model(self.finished(inputs, [output]), opset_imports=versions, ir_version=9)
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        options.enable_mem_pattern = False
        options.enable_cpu_mem_arena = arena
        options.log_severity_level = 3
        return onnxruntime.InferenceSession(model.SerializeToString(), options, ["CPUExecutionProvider"])
