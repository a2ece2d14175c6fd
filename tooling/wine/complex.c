/* The complex functions of Windows' C library that numpy calls and Wine 8 lacks, for finite arguments. */
#include <math.h>

/* Laid out as MSVC's are, whose long double is a double. */
typedef struct {
    double x, y;
} Double;
typedef struct {
    float x, y;
} Float;

static Double wide(Float z) { return (Double){z.x, z.y}; }
static Float narrow(Double z) { return (Float){(float)z.x, (float)z.y}; }
static Double times(Double a, Double b) { return (Double){a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x}; }
static Double over(Double a, Double b) {
    double norm = b.x * b.x + b.y * b.y;
    return times(a, (Double){b.x / norm, -b.y / norm});
}

#define TO_REAL(name, value)                         \
    double wine_##name(Double z) { return value; }   \
    float wine_##name##f(Float z) { return (float)wine_##name(wide(z)); }
#define TO_COMPLEX(name, ...)                            \
    Double wine_##name(Double z) { return __VA_ARGS__; } \
    Float wine_##name##f(Float z) { return narrow(wine_##name(wide(z))); }

TO_REAL(creal, z.x)
TO_REAL(cimag, z.y)
TO_REAL(cabs, hypot(z.x, z.y))
TO_REAL(carg, atan2(z.y, z.x))
TO_COMPLEX(cexp, (Double){exp(z.x) * cos(z.y), exp(z.x) * sin(z.y)})
TO_COMPLEX(csin, (Double){sin(z.x) * cosh(z.y), cos(z.x) * sinh(z.y)})
TO_COMPLEX(ccos, (Double){cos(z.x) * cosh(z.y), -sin(z.x) * sinh(z.y)})
TO_COMPLEX(csinh, (Double){sinh(z.x) * cos(z.y), cosh(z.x) * sin(z.y)})
TO_COMPLEX(ccosh, (Double){cosh(z.x) * cos(z.y), sinh(z.x) * sin(z.y)})
TO_COMPLEX(ctan, over(wine_csin(z), wine_ccos(z)))
TO_COMPLEX(ctanh, over(wine_csinh(z), wine_ccosh(z)))

Double wine_cpow(Double z, Double power) { return wine_cexp(times(power, (Double){log(wine_cabs(z)), wine_carg(z)})); }
Float wine_cpowf(Float z, Float power) { return narrow(wine_cpow(wide(z), wide(power))); }
