/* The rotation is proved in docs/proofs/as-written.md, "Other forms of the covariance". */
#include "formats/cdm/covariance.h"

#include "formats/text/ascii.h"
#include "orbit/frames.h"

/* Axes that are written to four digits are orthonormal to within this. */
#define ROUNDED_AXES 1e-3

typedef enum { RTN, XYZ, EIGEN } form;

static bool has_any(const ap_cdm_number *numbers, int count) {
    for (int i = 0; i < count; i++)
        if (numbers[i].given || numbers[i].flaw != CDM_SOUND)
            return true;
    return false;
}

static form form_of(const ap_cdm_object *object) {
    return has_any(object->numbers + CDM_RTN, CDM_POSITION_TERMS)   ? RTN
           : has_any(object->numbers + CDM_XYZ, CDM_POSITION_TERMS) ? XYZ
           : has_any(object->eigen, CDM_EIGEN_NUMBERS)              ? EIGEN
                                                                    : RTN;
}

static void read_triangle(const ap_cdm_number *entry, ap_bounded_vec3 exact[3], double covariance[6][6]) {
    for (int row = 0; row < 6; row++) {
        for (int column = 0; column <= row; column++, entry++) {
            covariance[row][column] = covariance[column][row] = ap_cdm_value(entry);
            if (row < 3)
                exact[row].at[column] = exact[column].at[row] = ap_cdm_exact(entry, 1);
        }
    }
}

static bool are_orthonormal(const ap_bounded_vec3 axes[3]) {
    for (int i = 0; i < 3; i++)
        for (int j = 0; j <= i; j++)
            if (!(fabs(bounded_double(ap_bounded_dot(&axes[i], &axes[j])) - (i == j)) <= ROUNDED_AXES))
                return false;
    return true;
}

/* The sum of (sigma v)(sigma v)' over the three axes v. */
static bool read_eigen(ap_cdm_reading *r, int object, ap_bounded_vec3 exact[3], double covariance[6][6]) {
    static const char key[] = "CSIG3EIGVEC3";
    const ap_cdm_number *numbers = r->fields.objects[object].eigen;
    bool positive = true;
    for (int i = CDM_EIGEN_NUMBERS - 1; i >= 0; i--) {
        bool stops_here = i == CDM_EIGEN_NUMBERS - 1 && numbers[i].cut_off;
        if ((numbers[i].flaw || stops_here) && !ap_cdm_accept(r, object, key, "m", &numbers[i]))
            return false;
        positive = positive && numbers[i].given && (i >= 3 || numbers[i].value > 0);
    }
    ap_bounded_vec3 axes[3], scaled[3]; /* scaled[i] holds coordinate i of each axis */
    for (int k = 0; k < 3; k++) {
        for (int i = 0; i < 3; i++) {
            axes[k].at[i] = numbers[3 + 3 * k + i].exact;
            scaled[i].at[k] = bounded_mul(numbers[k].exact, axes[k].at[i]);
        }
    }
    if (!positive || !are_orthonormal(axes)) {
        ap_text_refuse(r->text, numbers[0].line, "bad-value", key,
                       "%s%s must be three deviations above 0, and then three unit vectors at right angles",
                       ap_cdm_owner(object), key);
        return false;
    }
    for (int i = 0; i < 3; i++)
        exact[i] = ap_bounded_apply(scaled, &scaled[i]);
    for (int i = 0; i < 6; i++)
        for (int j = 0; j < 6; j++)
            covariance[i][j] = i < 3 && j < 3 ? bounded_double(exact[i].at[j]) : NAN;
    return true;
}

static bool has_lone_zero(double covariance[6][6]) {
    int zeros = (covariance[0][0] == 0) + (covariance[1][1] == 0) + (covariance[2][2] == 0);
    return zeros == 1 || zeros == 2;
}

/* A zero stands for an axis that is to be discounted, which cannot be done once the axes are turned. All
 * three zero are a placeholder on any axes. */
static bool has_no_lone_zero(ap_cdm_reading *r, int object, double covariance[6][6]) {
    if (!has_lone_zero(covariance))
        return true;
    int place = CDM_XYZ + (covariance[0][0] == 0 ? 0 : covariance[1][1] == 0 ? 2 : 5);
    ap_text_refuse(r->text, r->fields.objects[object].numbers[place].line, "bad-value", ap_cdm_key(place),
                   "%s%s is zero, so the covariance cannot be turned to the RTN axes", ap_cdm_owner(object),
                   ap_cdm_key(place));
    return false;
}

static void discount_all(ap_bounded_vec3 exact[3], double covariance[6][6]) {
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
            exact[i].at[j] = bounded_from(0);
            covariance[i][j] = 0;
        }
    }
}

static void keep_unturned(ap_cdm_reading *r, int object, form given, double covariance[6][6]) {
    const ap_cdm_number *sigma = r->fields.objects[object].eigen;
    ap_circumstances *told = &r->fields.message.told;
    told->turned[object] = true;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            told->unturned[object][i][j] = given == XYZ ? covariance[i][j]
                                           : i == j     ? sigma[i].value * sigma[i].value
                                                        : 0;
}

/* The object's R, T and N, on the axes of the covariance's frame. */
static void find_rtn(const ap_written_object *state, const ap_cdm_frame *of_state,
                     const ap_cdm_frame *of_covariance, ap_bounded_vec3 rtn[3]) {
    ap_bounded_rtn(&state->position, &state->velocity, rtn);
    if (of_state == of_covariance)
        return;
    ap_bounded_vec3 gcrf[3]; /* its axes, in EME2000 */
    for (int i = 0; i < 3; i++) {
        gcrf[i] = ap_bounded_load((double[]){i == 0, i == 1, i == 2});
        gcrf[i] = ap_gcrf_to_eme2000(&gcrf[i]);
    }
    for (int k = 0; k < 3; k++)
        rtn[k] = of_state->kind == CDM_GCRF ? ap_gcrf_to_eme2000(&rtn[k]) : ap_bounded_apply(gcrf, &rtn[k]);
}

/* Only the estimates use these rows, so they are turned in doubles. An error of position in a frame that
 * turns at `spin` is also one of the inertial velocity. */
static void turn_velocity_rows(const ap_bounded_vec3 rtn[3], double spin, double covariance[6][6]) {
    double map[6][6] = {{0}}, turned[6][6] = {{0}};
    for (int k = 0; k < 3; k++) {
        ap_bounded_store(map[k], &rtn[k]);
        ap_bounded_store(map[3 + k] + 3, &rtn[k]);
        map[3 + k][0] = spin * map[k][1];
        map[3 + k][1] = -spin * map[k][0];
    }
    for (int row = 3; row < 6; row++)
        for (int column = 0; column <= row; column++)
            for (int i = 0; i < 6; i++)
                for (int j = 0; j < 6; j++)
                    turned[row][column] += map[row][i] * covariance[i][j] * map[column][j];
    for (int row = 3; row < 6; row++)
        for (int column = 0; column <= row; column++)
            covariance[row][column] = covariance[column][row] = turned[row][column];
}

static void turn_position_rows(const ap_bounded_vec3 rtn[3], ap_bounded_vec3 exact[3],
                               double covariance[6][6]) {
    ap_bounded_vec3 images[3];
    for (int k = 0; k < 3; k++)
        images[k] = ap_bounded_apply(exact, &rtn[k]);
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column <= row; column++) {
            exact[row].at[column] = exact[column].at[row] = ap_bounded_dot(&rtn[row], &images[column]);
            covariance[row][column] = covariance[column][row] = bounded_double(exact[row].at[column]);
        }
    }
}

static bool names_rtn(const ap_cdm_word *frame) {
    return ap_is_among(frame->text, strlen(frame->text), "RTN|RSW|RIC|QSW|UVW|RSW_INERTIAL");
}

static void warn_of_other_axes(ap_cdm_reading *r, int object) {
    const ap_cdm_word *frame = &r->fields.objects[object].plain_covariance_frame;
    if (frame->line && !names_rtn(frame))
        ap_text_warn(r->text, frame->line, "inconsistent", "COV_REF_FRAME",
                     "%sCOV_REF_FRAME is %s, but the covariance is read on the RTN axes, which its keys name",
                     ap_cdm_owner(object), frame->text);
}

static bool turn_to_rtn(ap_cdm_reading *r, int object, const ap_cdm_frame *of_state) {
    const ap_cdm_object *fields = &r->fields.objects[object];
    const ap_cdm_word *name = fields->covariance_frame.line         ? &fields->covariance_frame
                              : fields->plain_covariance_frame.line ? &fields->plain_covariance_frame
                                                                    : &fields->frame;
    const char *key = name == &fields->plain_covariance_frame ? "COV_REF_FRAME" : "ALT_COV_REF_FRAME";
    const ap_cdm_frame *frame = ap_cdm_frame_named(name->text);
    const char *owner = ap_cdm_owner(object);
    if (name->conflict_line) {
        ap_text_refuse(r->text, name->conflict_line, "repeated-field", key,
                       "%s%s: given again, so it is in doubt", owner, key);
        return false;
    }
    if (names_rtn(name))
        return true;
    if (!ap_cdm_frames_fit(frame, of_state)) {
        ap_text_refuse(r->text, name->line, "wrong-frame", key,
                       "%s%s is %s, which cannot be turned to the state's %s; give both in one frame", owner,
                       key, name->text, fields->frame.text);
        return false;
    }
    if (name == &fields->frame)
        ap_text_warn(r->text, fields->line, "missing-field", key,
                     "%s%s is missing, so the covariance is taken to be in the state's %s", owner, key,
                     name->text);
    ap_written_object *written = &r->fields.message.told.written.objects[object];
    double(*covariance)[6] = r->fields.message.conjunction.objects[object].covariance;
    ap_bounded_vec3 rtn[3];
    find_rtn(written, of_state, frame, rtn);
    turn_velocity_rows(rtn, frame->kind == CDM_EARTH_FIXED ? AP_EARTH_SPIN : 0, covariance);
    turn_position_rows(rtn, written->covariance, covariance);
    return true;
}

static bool is_finite(ap_cdm_reading *r, int object, double covariance[6][6]) {
    for (int i = 0; i < 9; i++) {
        if (!isfinite(covariance[i / 3][i % 3])) {
            ap_text_refuse(r->text, r->fields.objects[object].line, "not-a-number", "OBJECT",
                           "%shas a covariance beyond the range of a double", ap_cdm_owner(object));
            return false;
        }
    }
    return true;
}

/* A zero that was computed would be discounted like a written one, and the rest of its row with it. */
static bool has_no_computed_zero(ap_cdm_reading *r, int object, double covariance[6][6]) {
    if (!has_lone_zero(covariance))
        return true;
    ap_text_refuse(r->text, r->fields.objects[object].line, "bad-value", "OBJECT",
                   "%shas a covariance with no variance along R, T or N", ap_cdm_owner(object));
    return false;
}

bool ap_cdm_read_covariance(ap_cdm_reading *r, int object, const ap_cdm_frame *frame) {
    const ap_cdm_object *fields = &r->fields.objects[object];
    ap_circumstances *told = &r->fields.message.told;
    ap_bounded_vec3 *exact = told->written.objects[object].covariance;
    double(*covariance)[6] = r->fields.message.conjunction.objects[object].covariance;
    form given = form_of(fields);
    int first = given == XYZ ? CDM_XYZ : CDM_RTN;
    if (given == EIGEN ? !read_eigen(r, object, exact, covariance)
                       : !ap_cdm_need(r, object, first, CDM_POSITION_TERMS,
                                      given == XYZ ? "XYZ covariance" : "RTN covariance"))
        return false;
    if (given != EIGEN)
        read_triangle(fields->numbers + first, exact, covariance);
    told->states_units[object] =
        (given == EIGEN ? fields->eigen[CDM_EIGEN_NUMBERS - 1] : fields->numbers[first]).unit != 0;
    if (given == RTN) {
        warn_of_other_axes(r, object);
        return is_finite(r, object, covariance);
    }
    if ((given == XYZ && !has_no_lone_zero(r, object, covariance)) || !is_finite(r, object, covariance))
        return false;
    if (given == XYZ && covariance[0][0] == 0)
        discount_all(exact, covariance);
    keep_unturned(r, object, given, covariance);
    return turn_to_rtn(r, object, frame) && is_finite(r, object, covariance) &&
           has_no_computed_zero(r, object, covariance);
}

void ap_cdm_doubt_velocity_rows(ap_cdm_reading *r, int object) {
    const ap_cdm_object *fields = &r->fields.objects[object];
    int first = form_of(fields) == XYZ ? CDM_XYZ : CDM_RTN;
    for (int i = first + CDM_POSITION_TERMS; i < first + CDM_TERMS; i++) {
        const ap_cdm_number *number = &fields->numbers[i];
        if ((number->flaw || number->cut_off) &&
            !ap_cdm_doubt_flaw(r, object, ap_cdm_key(i), ap_cdm_unit_of(i)->name, number))
            return;
    }
}
