#include "formats/records/kv.h"

#include <stdlib.h>

#include "formats/records/csv.h"
#include "formats/records/json.h"
#include "formats/records/kvn.h"
#include "formats/records/mail.h"
#include "formats/records/xml.h"
#include "formats/text/ascii.h"

enum { SAMPLE = 1 << 12 };

static bool names(const char *heading, const char *keys) {
    size_t length = strcspn(heading, "[(");
    while (length > 0 && ap_is_space(heading[length - 1]))
        length--;
    return ap_is_among(heading, length, keys);
}

/* Two words are more often a title than a header, unless one heads a column of labels. */
static bool is_wide_enough(const ap_row *row) {
    static const char labels[] = "NAME|OBJECT_NAME|SATNAME|SAT_NAME|SATELLITE_NAME|ID|NORAD_CAT_ID|NORAD_ID";
    return row->count > 2 ||
           (row->count == 2 && (names(row->fields[0], labels) || names(row->fields[1], labels)));
}

static int has_marker(ap_row *row, const void *marker) {
    for (int i = 0, count = is_wide_enough(row) ? row->count : 0; i < count; i++)
        if (names(row->fields[i], marker) && strcmp(row->fields[i + 1 < row->count ? i + 1 : i], "=") != 0)
            return 1;
    return 0;
}

/* Whether a version line comes, or else five lines of the form KEY = value and no XML, since a mail's header
 * has such lines too. */
static bool looks_like_kvn(const char *start) {
    int pairs = 0;
    for (const char *line = start; *(line = ap_skip_space(line)); line += strcspn(line, "\n")) {
        const char *at = line += ap_mail_indent(line);
        while (ap_is_letter(*at) || ap_is_digit(*at) || *at == '_')
            at++;
        bool is_pair = at > line && at[strspn(at, " \t")] == '=';
        if (is_pair && ap_after(line, "CCSDS_"))
            return true;
        pairs += is_pair;
    }
    return pairs >= 5 && !ap_xml_start(start);
}

ap_kv_syntax ap_kv_detect(ap_text *text, const char *marker) {
    size_t size;
    const char *start = ap_skip_space(ap_text_peek(text, SAMPLE, &size));
    if (*start == '<')
        return AP_KV_XML;
    char second = *ap_skip_space(start + (*start != '\0'));
    if (*start == '{' || (*start == '[' && (second == '{' || second == ']' || !second)))
        return AP_KV_JSON;
    if (looks_like_kvn(start))
        return AP_KV_KVN;
    if (ap_xml_start(start))
        return AP_KV_XML;
    return ap_csv_find_header(text, has_marker, marker, 1).score ? AP_KV_CSV : AP_KV_NONE;
}

/* The keys and units of a header. The header itself stays as it is, so that a repeat of it is known. */
typedef struct {
    const char *keys[AP_CSV_FIELDS], *units[AP_CSV_FIELDS];
    char text[];
} headings;

static headings *read_headings(const ap_row *header) {
    size_t size = 0;
    for (int i = 0; i < header->count; i++)
        size += strlen(header->fields[i]) + 1;
    headings *columns = malloc(sizeof *columns + size);
    for (size_t i = 0, used = 0; columns && i < (size_t)header->count; i++, used += size) {
        size = strlen(header->fields[i]) + 1;
        char *key = memcpy(columns->text + used, header->fields[i], size);
        columns->keys[i] = key;
        char *bracket = size > 2 && key[size - 2] == ')' ? strrchr(key, '(') : NULL;
        if (bracket && !strchr(bracket, '[')) /* as other tables have their units */
            *bracket = '[', key[size - 2] = ']';
        columns->units[i] = ap_kv_cut_unit(key);
        for (; *key; key++)
            *key = (char)(*key == ' ' ? '_' : ap_upper(*key));
    }
    return columns;
}

static void read_csv(ap_text *text, const char *marker, const ap_kv_sink *sink) {
    ap_csv *csv = ap_csv_open(text, ap_csv_find_header(text, has_marker, marker, 1));
    if (!csv)
        return;
    int count = ap_csv_header(csv)->count;
    headings *columns = read_headings(ap_csv_header(csv));
    if (!columns)
        ap_text_refuse(text, 0, "no-memory", NULL, "out of memory");
    for (const ap_row *row; columns && (row = ap_csv_next(csv));) {
        if (ap_csv_end_at_header(csv))
            break;
        for (int i = 0; i < count; i++) {
            const char *value = row->fields[i];
            ap_pair pair = {columns->keys[i],
                            value,
                            columns->units[i],
                            row->line,
                            ap_csv_decimal_mark(csv, value),
                            row->cut_off && i == row->count - 1};
            sink->pair(sink->context, &pair);
        }
        sink->end(sink->context, true);
    }
    free(columns);
    ap_csv_close(csv);
}

void ap_kv_read(ap_text *text, ap_kv_syntax syntax, const char *marker, const ap_kv_sink *sink) {
    if (syntax == AP_KV_KVN)
        ap_kvn_read(text, sink);
    else if (syntax == AP_KV_XML)
        ap_xml_read(text, sink);
    else if (syntax == AP_KV_JSON)
        ap_json_read(text, marker, sink);
    else if (syntax == AP_KV_CSV)
        read_csv(text, marker, sink);
}
