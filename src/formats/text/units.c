#include "formats/text/units.h"

#include <math.h>

#include "formats/text/ascii.h"

static const struct {
    const char *name;
    ap_quantity quantity;
    double size;
} units[] = {
    {"m", AP_LENGTH, 1},
    {"km", AP_LENGTH, 1e3},
    {"cm", AP_LENGTH, 1e-2},
    {"mm", AP_LENGTH, 1e-3},
    {"ft", AP_LENGTH, 0.3048},
    {"au", AP_LENGTH, 149597870700},
    {"s", AP_DURATION, 1},
    {"sec", AP_DURATION, 1},
    {"ms", AP_DURATION, 1e-3},
    {"min", AP_DURATION, 60},
    {"h", AP_DURATION, 3600},
    {"d", AP_DURATION, 86400},
    {"day", AP_DURATION, 86400},
    {"days", AP_DURATION, 86400},
    {"y", AP_DURATION, 31557600},
    {"yr", AP_DURATION, 31557600},
    {"kyr", AP_DURATION, 31557600e3},
    {"Myr", AP_DURATION, 31557600e6},
    {"Gyr", AP_DURATION, 31557600e9},
    {"deg", AP_ANGLE, 1},
    {"\xc2\xb0", AP_ANGLE, 1},
    {"degrees", AP_ANGLE, 1},
    {"rad", AP_ANGLE, 180 / M_PI},
    {"metres", AP_LENGTH, 1},
    {"meters", AP_LENGTH, 1},
    {"kilometres", AP_LENGTH, 1e3},
    {"kilometers", AP_LENGTH, 1e3},
    {"seconds", AP_DURATION, 1},
    {"minutes", AP_DURATION, 60},
    {"hours", AP_DURATION, 3600},
    {"years", AP_DURATION, 31557600},
    {"radians", AP_ANGLE, 180 / M_PI},
};

double ap_unit_size(const char *name, ap_quantity quantity) {
    if (strcmp(name, "Mm") == 0 ||
        strcmp(name, "Ms") == 0) /* letter case is ignored below, but mega is not milli */
        return 0;
    for (size_t i = 0; i < sizeof units / sizeof *units; i++)
        if (units[i].quantity == quantity && ap_same(name, units[i].name))
            return units[i].size;
    return 0;
}

const char *ap_unit_name(const char *text, char name[AP_UNIT_SIZE]) {
    ap_copy_text(name, AP_UNIT_SIZE, ap_skip_space(text + (*text == '[' || *text == '(')));
    return ap_trim(name, name + strcspn(name, "])"));
}

/* Reads one unit raised to `power`, written m, m**2, m^2 or m2. Returns what follows, or NULL. */
static const char *scan_factor(const char *text, ap_quantity quantity, int power, double *size) {
    char name[8] = "";
    size_t length = 0;
    for (text = ap_skip_space(text); ap_is_letter(*text) && length + 1 < sizeof name;)
        name[length++] = *text++;
    size_t sign = *text == '^' ? 1 : text[0] == '*' && text[1] == '*' ? 2 : 0;
    int written = 1;
    if (ap_is_digit(text[sign])) {
        written = text[sign] - '0';
        text += sign + 1;
    }
    double unit = ap_unit_size(name, quantity);
    *size = 1;
    for (int i = 0; i < power; i++)
        *size *= unit;
    return unit > 0 && written == power ? ap_skip_space(text) : NULL;
}

double ap_compound_unit_size(const char *name, int lengths, int times) {
    double above, below = 1;
    const char *rest = scan_factor(name, AP_LENGTH, lengths, &above);
    if (rest && times > 0)
        rest = *rest == '/' ? scan_factor(rest + 1, AP_DURATION, times, &below) : NULL;
    return rest && !*rest ? above / below : 0;
}
