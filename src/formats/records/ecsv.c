/* The comments are YAML. Only the list under "datatype" is read, which has an item for each column in order:
 *
 *     # - {name: hbr, unit: m, datatype: float64}        # - name: hbr
 *                                                        #   unit: m
 */
#include "formats/records/ecsv.h"

#include "formats/text/ascii.h"

bool ap_is_ecsv(const char *title) { return ap_after(ap_skip_space(title), "# %ECSV") != NULL; }

size_t ap_ecsv_room(const char *title, const ap_row *header) {
    size_t size = strlen(title) + 1;
    for (int i = 0; i < header->count; i++)
        size += strlen(header->fields[i]) + sizeof " []";
    return size;
}

/* The line end after which the next item, or the next key of the top level, starts. */
static const char *item_end(const char *at, size_t indent) {
    for (at += strcspn(at, "\n"); at[0] && at[1] == '#'; at += 1 + strcspn(at + 1, "\n")) {
        size_t depth = strspn(at + 2, " ");
        if (depth <= indent && !strchr("\n#", at[2 + depth]))
            break;
    }
    return at;
}

/* What follows the quoted text at `at`. A quote that is doubled or escaped is part of the text. */
static const char *skip_quoted(const char *at, const char *end) {
    for (char quote = *at++; at < end; at++) {
        if (at + 1 < end && (quote == '"' ? *at == '\\' : *at == quote && at[1] == quote))
            at++;
        else if (*at == quote)
            return at + 1;
    }
    return end;
}

/* The value of an item's key "unit", or NULL. Its "meta" holds the user's own keys, and comes last. */
static const char *find_unit(const char *item, const char *end) {
    for (const char *at = item + 1; at < end;) {
        bool starts_word = strchr(" {,", at[-1]);
        if (starts_word && ap_after(at, "unit:"))
            return at + strlen("unit:");
        if (starts_word && ap_after(at, "meta:"))
            break;
        at = at[-1] == ' ' && at[-2] == ':' && strchr("'\"", *at) ? skip_quoted(at, end) : at + 1;
    }
    return NULL;
}

static char *append(char *out, const char *text, size_t length) {
    return (char *)memcpy(out, text, length) + length;
}

bool ap_ecsv_add_units(const char *title, ap_row *header, char *room) {
    const char *at = strstr(title, "\n# datatype:");
    at = at ? strchr(at + 1, '\n') : NULL;
    size_t indent = at && at[1] == '#' ? strspn(at + 2, " ") : 0;
    int column = 0;
    for (const char *end; at && at[0] && at[1] == '#' && at[2 + strspn(at + 2, " ")] == '-'; at = end) {
        if (column == header->count)
            return false;
        end = item_end(at + 1, indent);
        const char *unit = find_unit(at + 1, end);
        char **heading = &header->fields[column++];
        unit = unit ? unit + strspn(unit, " '\"") : "";
        size_t length = strcspn(unit, ",}'\"\n");
        if (length == 0)
            continue;
        char *out = append(append(room, *heading, strlen(*heading)), " [", 2);
        *heading = room;
        room = append(append(out, unit, length), "]", sizeof "]");
    }
    return column == header->count;
}
