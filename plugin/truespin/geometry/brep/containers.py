"""OCP 8 moved OpenCascade's containers. CadQuery still needs 7.9, and shares one OCP with us."""

try:
    from OCP.collections import List_TopoDS_Shape, Sequence_TDF_Label
except ImportError:
    from OCP.TDF import TDF_LabelSequence as Sequence_TDF_Label
    from OCP.TopTools import TopTools_ListOfShape as List_TopoDS_Shape

__all__ = ["List_TopoDS_Shape", "Sequence_TDF_Label"]
