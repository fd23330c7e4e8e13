#include "formats/cdm/frames.h"

#include "formats/text/ascii.h"
#include "orbit/frames.h"
#include "risk/warnings.h"

enum { EME2000, GCRF, ITRF };

/* Frames of date, such as TEME and TOD, count as inertial: they turn too slowly to matter within an
 * encounter. Pc is the same on any axes, so nothing more of a frame need be known. */
static const ap_cdm_frame known[] = {
    [EME2000] = {"EME2000|J2000|MEME2000", CDM_EME2000, NULL},
    [GCRF] = {"GCRF|GCRS|ICRF|ICRS", CDM_GCRF, NULL},
    [ITRF] = {"ITRS", CDM_EARTH_FIXED, NULL},
    {"TEME|TEMEOFDATE", CDM_OTHER_INERTIAL, NULL},
    {"TOD|TOD_EARTH", CDM_OTHER_INERTIAL, NULL},
    {"MOD|MOD_EARTH", CDM_OTHER_INERTIAL, NULL},
    {"CIRS|CIRF", CDM_OTHER_INERTIAL, NULL},
    {"TEMEOFEPOCH", CDM_OTHER_INERTIAL, NULL},
    {"TOE_EARTH", CDM_OTHER_INERTIAL, NULL},
    {"MOE_EARTH", CDM_OTHER_INERTIAL, NULL},
    {"ALIGN_EARTH", CDM_OTHER_INERTIAL, NULL},
    {"J2000A", CDM_OTHER_INERTIAL, NULL},
    {"J2000_ECLIPTIC", CDM_OTHER_INERTIAL, NULL},
    {"TRUE_ECLIPTIC", CDM_OTHER_INERTIAL, NULL},
    {"B1950", CDM_OTHER_INERTIAL, NULL},
    {"ECI", CDM_OTHER_INERTIAL, NULL},
    {"INERTIAL_CB", CDM_OTHER_INERTIAL, NULL},
    {"ALIGN_CB", CDM_OTHER_INERTIAL, NULL},
    {"TOD_CB", CDM_OTHER_INERTIAL, NULL},
    {"MOD_CB", CDM_OTHER_INERTIAL, NULL},
    {"TOE_CB", CDM_OTHER_INERTIAL, NULL},
    {"MOE_CB", CDM_OTHER_INERTIAL, NULL},
    {"MCI", CDM_OTHER_INERTIAL, "MARS"},
    {"TOD_MOON", CDM_OTHER_INERTIAL, "MOON"},
    {"MOD_MOON", CDM_OTHER_INERTIAL, "MOON"},
    {"TOE_MOON", CDM_OTHER_INERTIAL, "MOON"},
    {"MOON_MEIAUE", CDM_OTHER_INERTIAL, "MOON"},
    {"ECEF|ECF|FIXED_EARTH|FIXED_CB", CDM_EARTH_FIXED, NULL},
    {"EFG|GTOD|PEF|TDR|GRC", CDM_EARTH_FIXED, NULL},
    {"TIRS|TIRF", CDM_EARTH_FIXED, NULL},
    {"WGS84", CDM_EARTH_FIXED, NULL},
    {"", CDM_UNKNOWN_FRAME, NULL},
};

/* Such as ICRF3. */
static bool is_realisation(const char *name, const char *system) {
    const char *rest = ap_after(name, system);
    return rest && !rest[strspn(rest, "-_ 0123456789")];
}

const ap_cdm_frame *ap_cdm_frame_named(const char *name) {
    if (ap_after(name, "ITRF") || is_realisation(name, "DTRF"))
        return &known[ITRF];
    if (is_realisation(name, "ICRF") || is_realisation(name, "GCRF"))
        return &known[GCRF];
    const ap_cdm_frame *frame = known;
    while (*frame->names && !ap_is_among(name, strlen(name), frame->names))
        frame++;
    return frame;
}

/* NULL after a refusal. */
static const ap_cdm_frame *read_frame(ap_cdm_reading *r, int index) {
    const ap_cdm_object *object = &r->fields.objects[index];
    const char *owner = ap_cdm_owner(index);
    const ap_cdm_frame *frame = ap_cdm_frame_named(object->frame.text);
    if (object->frame.conflict_line)
        ap_text_refuse(r->text, object->frame.conflict_line, "repeated-field", "REF_FRAME",
                       "%sREF_FRAME: given again, so it is in doubt", owner);
    else if (object->centre.conflict_line)
        ap_text_refuse(r->text, object->centre.conflict_line, "repeated-field", "ORBIT_CENTER",
                       "%sORBIT_CENTER: given again, so it is in doubt", owner);
    else if (!object->frame.line)
        ap_text_refuse(r->text, object->line, "missing-field", "REF_FRAME", "%sREF_FRAME is missing", owner);
    else if (frame->kind == CDM_UNKNOWN_FRAME)
        ap_text_refuse(r->text, object->frame.line, "wrong-frame", "REF_FRAME",
                       "%sREF_FRAME: \"%s\" is not a known frame that is inertial or Earth-fixed, such as "
                       "EME2000, GCRF or ITRF",
                       owner, object->frame.text);
    else
        return frame;
    return NULL;
}

static const char *centre_of(const ap_cdm_object *object, const ap_cdm_frame *frame) {
    return object->centre.line ? object->centre.text : frame->body ? frame->body : "EARTH";
}

bool ap_cdm_make_inertial(ap_cdm_reading *r, const ap_cdm_frame *frames[2]) {
    const ap_cdm_object *objects = r->fields.objects;
    if (!(frames[0] = read_frame(r, 0)) || !(frames[1] = read_frame(r, 1)))
        return false;
    const char *centre = centre_of(&objects[0], frames[0]), *other_centre = centre_of(&objects[1], frames[1]);
    bool same_frame = ap_cdm_frames_fit(frames[0], frames[1]);
    if (!same_frame || !ap_same(centre, other_centre)) {
        ap_text_refuse(r->text, objects[1].frame.line, "wrong-frame",
                       same_frame ? "ORBIT_CENTER" : "REF_FRAME",
                       "REF_FRAME and ORBIT_CENTER must be the same for both objects, "
                       "but are %s at %s and %s at %s",
                       objects[0].frame.text, centre, objects[1].frame.text, other_centre);
        return false;
    }
    ap_cdm *message = &r->fields.message;
    ap_circumstances *told = &message->told;
    const char *body = frames[0]->body;
    told->about_earth = ap_same(centre, "EARTH");
    told->unsound_frame = told->about_earth ? body != NULL : frames[0]->kind == CDM_EARTH_FIXED;
    told->warnings |= body || !told->about_earth ? AP_WARN_NOT_EARTH : 0U;
    for (int i = 0; i < 2; i++) {
        ap_written_object *object = &told->written.objects[i];
        if (frames[i]->kind == CDM_EARTH_FIXED)
            object->velocity = ap_inertial_velocity(&object->position, &object->velocity);
        if (frames[i]->kind == CDM_GCRF && frames[1 - i]->kind == CDM_EME2000) {
            object->position = ap_gcrf_to_eme2000(&object->position);
            object->velocity = ap_gcrf_to_eme2000(&object->velocity);
            frames[i] = &known[EME2000];
        }
        ap_bounded_store(message->conjunction.objects[i].position, &object->position);
        ap_bounded_store(message->conjunction.objects[i].velocity, &object->velocity);
    }
    return true;
}
