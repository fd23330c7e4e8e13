#include "formats/records/heading.h"

#include "formats/text/ascii.h"

static bool starts_with(const char *heading, const char *name, size_t length) {
    for (size_t i = 0; i < length; i++, heading++)
        if ((*heading == ' ' || *heading == '-' ? '_' : ap_upper(*heading)) != ap_upper(name[i]))
            return false;
    return true;
}

bool ap_heading_is(const char *heading, const char *name, size_t length) {
    if (*name == '=' && strncmp(heading, ++name, --length) != 0)
        return false;
    return starts_with(heading, name, length) && strchr("[(", *ap_skip_space(heading + length));
}

static bool fits_pattern(const char *heading, const char *pattern, size_t length) {
    bool any_start = length > 0 && *pattern == '*';
    pattern += any_start, length -= any_start;
    bool any_end = length > 0 && pattern[length - 1] == '*';
    for (; !strchr("[(", *heading); heading++) {
        if (any_end ? starts_with(heading, pattern, length - 1) : ap_heading_is(heading, pattern, length))
            return true;
        if (!any_start)
            break;
    }
    return false;
}

bool ap_heading_fits(const char *heading, const char *patterns) {
    for (size_t length; *patterns; patterns += length + (patterns[length] == '|')) {
        length = strcspn(patterns, "|");
        if (fits_pattern(heading, patterns, length))
            return true;
    }
    return false;
}
