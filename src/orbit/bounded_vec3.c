#include "orbit/bounded_vec3.h"

ap_bounded_vec3 ap_bounded_load(const double a[3]) {
    return (ap_bounded_vec3){{bounded_from(a[0]), bounded_from(a[1]), bounded_from(a[2])}};
}

void ap_bounded_store(double to[3], const ap_bounded_vec3 *a) {
    for (int i = 0; i < 3; i++)
        to[i] = bounded_double(a->at[i]);
}

ap_bounded_vec3 ap_bounded_difference(const ap_bounded_vec3 *a, const ap_bounded_vec3 *b) {
    ap_bounded_vec3 difference;
    for (int i = 0; i < 3; i++)
        difference.at[i] = bounded_sub(a->at[i], b->at[i]);
    return difference;
}

bounded ap_bounded_dot(const ap_bounded_vec3 *a, const ap_bounded_vec3 *b) {
    return bounded_add(bounded_add(bounded_mul(a->at[0], b->at[0]), bounded_mul(a->at[1], b->at[1])),
                       bounded_mul(a->at[2], b->at[2]));
}

ap_bounded_vec3 ap_bounded_cross(const ap_bounded_vec3 *a, const ap_bounded_vec3 *b) {
    ap_bounded_vec3 product;
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3, k = (i + 2) % 3;
        product.at[i] = bounded_sub(bounded_mul(a->at[j], b->at[k]), bounded_mul(a->at[k], b->at[j]));
    }
    return product;
}

ap_bounded_vec3 ap_bounded_unit(const ap_bounded_vec3 *a) {
    bounded length = bounded_sqrt(ap_bounded_dot(a, a));
    ap_bounded_vec3 unit;
    for (int i = 0; i < 3; i++)
        unit.at[i] = bounded_div(a->at[i], length);
    return unit;
}

ap_bounded_vec3 ap_bounded_apply(const ap_bounded_vec3 rows[3], const ap_bounded_vec3 *a) {
    return (ap_bounded_vec3){
        {ap_bounded_dot(&rows[0], a), ap_bounded_dot(&rows[1], a), ap_bounded_dot(&rows[2], a)}};
}

void ap_bounded_rtn(const ap_bounded_vec3 *r, const ap_bounded_vec3 *v, ap_bounded_vec3 axes[3]) {
    ap_bounded_vec3 momentum = ap_bounded_cross(r, v);
    axes[0] = ap_bounded_unit(r);
    axes[2] = ap_bounded_unit(&momentum);
    axes[1] = ap_bounded_cross(&axes[2], &axes[0]);
}
