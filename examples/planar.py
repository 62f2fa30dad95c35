"""Spreads seven stacked points, each free to move by 10, with nothing but ctypes.

    python3 planar.py [PATH_TO_LIBSPREAD]
"""
import sys
from ctypes import CDLL, POINTER, Structure, byref, c_char, c_double, c_size_t, c_void_p, sizeof

Doubles = POINTER(c_double)


class Points(Structure):
    _fields_ = [("struct_size", c_size_t), ("count", c_size_t),
                ("x", Doubles), ("y", Doubles), ("radius", Doubles), ("size", Doubles)]


class Result(Structure):
    _fields_ = [("struct_size", c_size_t), ("x", Doubles), ("y", Doubles), ("gap", Doubles),
                ("status", c_void_p), ("bottleneck", c_void_p), ("moved", c_size_t), ("crowded", c_size_t),
                ("closest_before", c_double), ("closest", c_double), ("upper_bound", c_double),
                ("guarantee", c_double)]


class Error(Structure):
    _fields_ = [("point", c_size_t), ("message", c_char * 1024)]


library = CDLL(sys.argv[1] if len(sys.argv) > 1 else "libspread.so.1")
Array = c_double * 7
x, y, radius = Array(), Array(), Array(*[10] * 7)
points, result, error = Points(sizeof(Points), len(x), x, y, radius), Result(sizeof(Result), x, y), Error()
if library.spread_solve(byref(points), None, byref(result), byref(error)) != 0:
    sys.exit(error.message.decode())
for position in zip(x, y):
    print("%.3f %.3f" % position)
print(f"closest pair {result.closest:.3f}, and none beyond {result.upper_bound:.3f} is possible")
