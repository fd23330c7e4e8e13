#include "formats/records/xml.h"

#include <expat.h>
#include <stdint.h>

#include "formats/records/mail.h"
#include "formats/text/ascii.h"

enum { CHUNK = 1 << 14, DEPTH_LIMIT = 64, VALUE_SIZE = 4096, NAME_SIZE = 128 };
enum { NAME_BITS = 1 << 16, NAME_OVERHEAD = 100 }; /* Expat's bytes for each name, roughly */

static const char long_tag[] = "a tag or comment is too long";

typedef struct {
    ap_text *text;
    const ap_kv_sink *sink;
    XML_Parser parser;
    long first_line; /* of this document */
    int depth, record_depth;
    bool leaf, too_long, sound, finished;
    const char *cause; /* why we stopped the parser */
    XML_Index document_end, record_start;
    long record_line;
    size_t length, name_bytes;
    unsigned char names_seen[NAME_BITS / 8];
    char unit[NAME_SIZE], value[VALUE_SIZE];
} reader;

static long current_line(const reader *xml) {
    return xml->first_line + (long)XML_GetCurrentLineNumber(xml->parser) - 1;
}

static const char *local_name(const char *name) {
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

static void stop(reader *xml, const char *cause) {
    xml->cause = cause;
    XML_StopParser(xml->parser, XML_FALSE);
}

/* Expat keeps every name until the document ends. To bound that memory, adds up the sizes of the different
 * names, which are told apart by their FNV-1a hash. */
static void count_name(reader *xml, const char *name) {
    uint32_t hash = 2166136261;
    size_t length = 0;
    for (; name[length]; length++)
        hash = (hash ^ (unsigned char)name[length]) * 16777619;
    unsigned char *byte = &xml->names_seen[hash % NAME_BITS / 8], bit = (unsigned char)(1U << hash % 8);
    if (!(*byte & bit) && (xml->name_bytes += length + NAME_OVERHEAD) > AP_TEXT_LIMIT)
        stop(xml, "there are too many different names");
    *byte |= bit;
}

static void on_start(void *context, const char *name, const char **attributes) {
    reader *xml = context;
    if (++xml->depth > DEPTH_LIMIT)
        stop(xml, "elements are nested too deeply");
    count_name(xml, name);
    name = local_name(name);
    if (!xml->record_depth &&
        (ap_same(name, "cdm") || ap_same(name, "omm") || ap_same(name, "item") || ap_same(name, "row"))) {
        xml->record_depth = xml->depth;
        xml->record_start = XML_GetCurrentByteIndex(xml->parser);
        xml->record_line = current_line(xml);
        xml->sound = true;
    }
    xml->leaf = true;
    xml->too_long = false;
    xml->length = 0;
    xml->unit[0] = '\0';
    for (; *attributes; attributes += 2) {
        count_name(xml, attributes[0]);
        if (ap_same(local_name(attributes[0]), "units") || ap_same(local_name(attributes[0]), "unit")) {
            ap_copy_text(xml->unit, sizeof xml->unit, ap_skip_space(attributes[1]));
            ap_trim(xml->unit, xml->unit + strlen(xml->unit));
        }
    }
}

static void on_text(void *context, const char *text, int length) {
    reader *xml = context;
    if (!xml->leaf)
        return;
    xml->too_long = xml->too_long || xml->length + (size_t)length >= VALUE_SIZE;
    if (!xml->too_long) {
        memcpy(xml->value + xml->length, text, (size_t)length);
        xml->length += (size_t)length;
    }
}

static void send_pair(reader *xml, const char *name) {
    char key[NAME_SIZE];
    size_t length = 0;
    for (; name[length] && length + 1 < sizeof key; length++)
        key[length] = ap_upper(name[length]);
    key[length] = '\0';
    ap_pair pair = {key,  ap_trim(xml->value, xml->value + xml->length), xml->unit, current_line(xml), '.',
                    false};
    if (!xml->too_long || strcmp(key, "COMMENT") == 0) {
        xml->sink->pair(xml->sink->context, &pair);
        return;
    }
    ap_text_refuse(xml->text, pair.line, "too-long", key, "%s is longer than %d bytes", key, VALUE_SIZE - 1);
    xml->sound = false;
}

static void on_end(void *context, const char *name) {
    reader *xml = context;
    if (xml->cause)
        return;
    if (xml->record_depth && xml->sound &&
        XML_GetCurrentByteIndex(xml->parser) - xml->record_start > AP_TEXT_LIMIT) {
        ap_kv_refuse_size(xml->text, xml->record_line);
        xml->sound = false;
    }
    if (xml->depth == xml->record_depth) {
        xml->record_depth = 0;
        xml->sink->end(xml->sink->context, xml->sound);
    } else if (xml->record_depth && xml->leaf && xml->sound) {
        send_pair(xml, local_name(name));
    }
    xml->leaf = false;
    if (--xml->depth == 0) {
        xml->finished = true;
        xml->document_end = XML_GetCurrentByteIndex(xml->parser) + XML_GetCurrentByteCount(xml->parser);
        stop(xml, NULL);
    }
}

static void on_doctype(void *context, const char *name, const char *system, const char *public, int subset) {
    (void)name, (void)system, (void)public, (void)subset;
    stop(context, "a DOCTYPE is not read, since entities are never expanded");
}

/* Reads one document. False when it was refused. */
static bool read_document(reader *xml) {
    XML_SetUserData(xml->parser, xml);
    XML_SetElementHandler(xml->parser, on_start, on_end);
    XML_SetCharacterDataHandler(xml->parser, on_text);
    XML_SetStartDoctypeDeclHandler(xml->parser, on_doctype);
    /* Expat may put off parsing, so the text stays unread until the parser is past it. */
    for (XML_Index fed = 0, skipped = 0;;) {
        size_t size, held = (size_t)(fed - skipped);
        const char *data = ap_text_peek(xml->text, held + CHUNK, &size);
        bool last = size < held + CHUNK;
        size = last ? size - held : CHUNK;
        enum XML_Status status = XML_Parse(xml->parser, data + held, (int)size, last);
        fed += (XML_Index)size;
        XML_Index parsed = xml->finished ? xml->document_end : XML_GetCurrentByteIndex(xml->parser);
        if (parsed > skipped) {
            ap_text_skip(xml->text, (size_t)(parsed - skipped));
            skipped = parsed;
        }
        if (xml->finished)
            return true;
        if (status == XML_STATUS_OK && fed - skipped + CHUNK > AP_TEXT_LIMIT)
            xml->cause = long_tag;
        if (status != XML_STATUS_OK || xml->cause)
            break;
    }
    enum XML_Error error = XML_GetErrorCode(xml->parser);
    bool cut_off = error == XML_ERROR_NO_ELEMENTS || error == XML_ERROR_UNCLOSED_TOKEN;
    ap_text_refuse(xml->text, current_line(xml),
                   cut_off                        ? "cut-off"
                   : error == XML_ERROR_NO_MEMORY ? "no-memory"
                   : xml->cause == long_tag       ? "too-long"
                                                  : "syntax",
                   NULL, "bad XML: %s%s",
                   xml->cause ? xml->cause
                   : cut_off  ? "the file is cut off"
                              : XML_ErrorString(error),
                   cut_off ? "" : "; the rest of this document is not read");
    if (xml->record_depth)
        xml->sink->end(xml->sink->context, false);
    return false;
}

static bool starts_document(const char *line) {
    return ap_after(line, "<?xml ") || ap_after(line, "<cdm") || ap_after(line, "<omm") ||
           ap_after(line, "<ndm");
}

const char *ap_xml_start(const char *text) {
    for (; *(text = ap_skip_space(text)); text += strcspn(text, "\n"))
        if (starts_document(text))
            return text;
    return NULL;
}

/* Passes over spaces and comments between documents, and over prose, as of a mail. False at the end of the
 * input. */
static bool find_document(ap_text *text, const ap_kv_sink *sink) {
    ap_mail mail = {0};
    for (bool in_prose = false, refused = false;;) {
        size_t size;
        const char *data = ap_text_peek(text, CHUNK, &size), *at = ap_skip_space(data);
        const char *comment_end = strncmp(at, "<!--", 4) == 0 ? strstr(at, "-->") : NULL;
        if (comment_end)
            at = comment_end + 3;
        if (data[strspn(data, " \t")] == '\n') /* an empty line, which ends a mail's header */
            ap_mail_take(&mail, text, 0, "");
        if (at != data) {
            ap_text_skip(text, (size_t)(at - data));
            continue;
        }
        if (size == 0 || (in_prose ? starts_document(at) && !ap_mail_is_encoded(&mail, at) : *at == '<'))
            return size > 0;
        const char *line = ap_text_line(text, NULL);
        if (!line)
            return false;
        in_prose = true;
        if (ap_mail_take(&mail, text, ap_text_line_number(text), line))
            continue;
        refused = refused || ap_kv_refuse_foreign(text, line);
        if (!refused)
            ap_kv_send_prose(text, sink, line);
    }
}

/* After a broken document, passes on to the next XML declaration. */
static void skip_to_declaration(ap_text *text) {
    for (size_t size;;) {
        const char *data = ap_text_peek(text, CHUNK, &size), *next = size ? strstr(data + 1, "<?xml ") : NULL;
        bool last = size < CHUNK;
        ap_text_skip(text, next ? (size_t)(next - data) : last ? size : size - 6);
        if (next || last)
            return;
    }
}

void ap_xml_read(ap_text *text, const ap_kv_sink *sink) {
    while (find_document(text, sink)) {
        reader xml = {.text = text, .sink = sink, .first_line = ap_text_line_number(text) + 1};
        xml.parser = XML_ParserCreate("UTF-8"); /* whatever it declares, the text is decoded already */
        if (!xml.parser) {
            ap_text_refuse(text, 0, "no-memory", NULL, "out of memory");
            return;
        }
        if (!read_document(&xml))
            skip_to_declaration(text);
        XML_ParserFree(xml.parser);
    }
}
