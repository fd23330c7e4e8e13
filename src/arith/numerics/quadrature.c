#include "arith/numerics/quadrature.h"

#include <math.h>

#include "arith/ieee.h"

/* The nodes of the 15-point Kronrod rule on [-1, 1], from the outermost to the centre; its weights; and those
 * of the 7-point Gauss rule, which uses every other node. The tests integrate powers of x with them. */
static const double nodes[8] = {
    0.991455371120812639, 0.949107912342758525, 0.864864423359769073, 0.741531185599394440,
    0.586087235467691130, 0.405845151377397167, 0.207784955007898468, 0};
static const double kronrod[8] = {0.022935322010529225, 0.063092092629978553, 0.104790010322250184,
                                  0.140653259715525919, 0.169004726639267903, 0.190350578064785410,
                                  0.204432940075298892, 0.209482141084727828};
static const double gauss[8] = {0, 0.129484966168869693, 0, 0.279705391489276668,
                                0, 0.381830050505118945, 0, 0.417959183673469388};

ap_panel ap_panel_of(ap_integrand f, double from, double to) {
    double centre = (from + to) / 2, half = (to - from) / 2, x[AP_NODE_ROOM], y[AP_NODE_ROOM];
    for (int i = 0; i < 8; i++) {
        x[i] = centre - half * nodes[i];
        x[AP_NODES - 1 - i] = centre + half * nodes[i];
    }
    x[AP_NODES] = centre;
    f.at(f.context, x, y);
    double fine = kronrod[7] * y[7], coarse = gauss[7] * y[7];
    for (int i = 0; i < 7; i++) {
        fine += kronrod[i] * (y[i] + y[AP_NODES - 1 - i]);
        coarse += gauss[i] * (y[i] + y[AP_NODES - 1 - i]);
    }
    return (ap_panel){from, to, half * fine, half * fabs(fine - coarse)};
}

ap_panel ap_panel_refine(ap_integrand f, ap_panel panel, double tolerance, int depth) {
    if (!(panel.error > tolerance) || depth == 0)
        return panel;
    /* The halves' errors are seldom both at the limit, so each may have more than half of it. */
    double middle = (panel.from + panel.to) / 2, each = 0.7 * tolerance;
    ap_panel left = ap_panel_refine(f, ap_panel_of(f, panel.from, middle), each, depth - 1);
    ap_panel right = ap_panel_refine(f, ap_panel_of(f, middle, panel.to), each, depth - 1);
    return (ap_panel){panel.from, panel.to, left.value + right.value, left.error + right.error};
}
