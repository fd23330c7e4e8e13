#include "formats/records/kvn.h"

#include "formats/records/mail.h"
#include "formats/text/ascii.h"
#include "formats/text/number.h"

enum { QUOTE_SIZE = 61 };
enum { FEWEST_PAIRS = 5 }; /* with fewer and no version line, they are only a part of a mail */

/* The keys with no '_' that are read from a message's body, and the header's that a mail may repeat. */
#define SHORT_KEYS "COMMENT|OBJECT|X|Y|Z|HBR|EPOCH|ECCENTRICITY|INCLINATION|BSTAR"
#define SUMMARY_KEYS "TCA|MISS_DISTANCE|RELATIVE_SPEED|COLLISION_PROBABILITY|MESSAGE_ID|CREATION_DATE"

enum { SMALL = 1, CAPITAL = 2 };

typedef struct {
    bool open, sound, versioned;
    int letters; /* the kinds that its last key had */
    long first_line, pairs;
    size_t size;
    /* Prose may follow a message, as in a mail. It is a fault only if more of the message follows it. */
    long prose_line, summary_line;
    char prose[QUOTE_SIZE];
} record;

typedef struct {
    ap_text *text;
    const ap_kv_sink *sink;
    record now;
    ap_mail mail;
    bool refused_foreign; /* since the last key */
} reader;

static void end_record(reader *kvn, bool another_follows) {
    const record *r = &kvn->now;
    bool preamble = another_follows && r->prose_line && !r->versioned && r->pairs < FEWEST_PAIRS;
    if (r->open && r->sound && preamble)
        ap_text_warn(kvn->text, r->first_line, "ignored", NULL,
                     "the text above the first message is not read");
    if (r->sound && r->summary_line)
        ap_text_warn(kvn->text, r->summary_line, "ignored", NULL,
                     "this line stands in the text below the message, and is not read");
    if (r->open)
        kvn->sink->end(kvn->sink->context, r->sound && !preamble);
    kvn->now = (record){.sound = true};
}

static void refuse_line(reader *kvn, long number, const char *line) {
    if (kvn->now.sound)
        ap_text_refuse(kvn->text, number, "syntax", NULL, "expected KEY = value, but found \"%.60s\"", line);
    kvn->now.sound = false;
}

/* Only a number has a unit; the brackets of "SAT [A]" belong to the name. */
static const char *cut_unit(char *value) {
    double number;
    const char *rest = strchr(value, '[') ? ap_scan_number(value, ',', &number) : NULL;
    bool numeric = rest ? *ap_skip_space(rest) == '[' : *value == '[' || ap_after(value, "nan ");
    return numeric ? ap_kv_cut_unit(value) : "";
}

/* Whether a line is a key and its number that have lost their sign, a key that is cut off, or a number that
 * has been wrapped away from its key. */
static bool is_broken_pair(const char *line, const char *key_end, const char *rest, bool cut_off) {
    double number;
    const char *alone = ap_scan_number(line, '.', &number);
    if (alone) {
        const char *unit = ap_skip_space(alone);
        return !*unit || *unit == '[' || ap_is_among(unit, strlen(unit), "m|km");
    }
    if (key_end == line)
        return false;
    const char *after = ap_scan_number(rest + (*rest == ':'), '.', &number);
    bool underscore = memchr(line, '_', (size_t)(key_end - line)) && ap_is_letter(*line);
    return underscore ? after || !*rest
                      : cut_off && !*rest && !line[strcspn(line, "abcdefghijklmnopqrstuvwxyz")];
}

static void read_prose(reader *kvn, const char *line, bool broken_pair) {
    long number = ap_text_line_number(kvn->text);
    record *r = &kvn->now;
    if (r->open && broken_pair && !r->prose_line) {
        refuse_line(kvn, number, line);
    } else if (!kvn->refused_foreign) {
        kvn->refused_foreign = ap_kv_refuse_foreign(kvn->text, line);
        if (!kvn->refused_foreign)
            ap_kv_send_prose(kvn->text, kvn->sink, line);
    }
    if (r->open && !r->prose_line) {
        r->prose_line = number;
        ap_copy_text(r->prose, sizeof r->prose, line);
    }
}

/* For a pair among prose, such as "Phone = ..." in a signature, or "charset=..." in the next mail's header.
 */
static void pass_over(reader *kvn, const ap_pair *pair, bool comment) {
    kvn->refused_foreign = kvn->refused_foreign || ap_kv_refuse_foreign(kvn->text, pair->key);
    if (comment)
        ap_kv_send_prose(kvn->text, kvn->sink, pair->value);
    else if (kvn->sink->aside)
        kvn->sink->aside(kvn->sink->context, pair);
}

/* For a pair below prose, in the message's own letter case. Passes over one that is no part of a message's
 * body. If the prose has broken the message, another key will follow that is. */
static bool pass_over_remark(reader *kvn, const ap_pair *pair) {
    size_t length = strlen(pair->key);
    bool of_summary = ap_is_among(pair->key, length, SUMMARY_KEYS);
    if (!of_summary && (strchr(pair->key, '_') || ap_is_among(pair->key, length, SHORT_KEYS)))
        return false;
    if (of_summary && !kvn->now.summary_line)
        kvn->now.summary_line = pair->line;
    pass_over(kvn, pair, false);
    return true;
}

static void refuse_prose(reader *kvn, const ap_pair *next) {
    record *r = &kvn->now;
    if (r->sound)
        ap_text_refuse(
            kvn->text, r->prose_line, "syntax", NULL,
            "expected KEY = value, but found \"%.60s\", and %.40s follows on line %ld; if the message "
            "has ended, cut the text from here on",
            r->prose, next->key, next->line);
    r->sound = false;
}

static void read_pair(reader *kvn, ap_pair *pair, bool comment, int letters) {
    record *r = &kvn->now;
    bool version = strncmp(pair->key, "CCSDS_", 6) == 0 || strcmp(pair->key, "TRACSS_CDM_VERS") == 0;
    if (version) {
        end_record(kvn, true);
    } else if (r->prose_line && (letters != r->letters || (!r->versioned && r->pairs < FEWEST_PAIRS))) {
        pass_over(kvn, pair, comment);
        return;
    } else if (r->prose_line) {
        if (r->versioned && pass_over_remark(kvn, pair))
            return;
        refuse_prose(kvn, pair);
    }
    if (version && ap_after(pair->value, "3D")) {
        ap_text_refuse(
            kvn->text, pair->line, "syntax", NULL,
            "this is a mail's source, with =3D for each =; save the message from the mail program");
        r->sound = false;
    }
    if (!r->open && comment && strchr(pair->value, '='))
        ap_text_warn(kvn->text, pair->line, "ignored", "COMMENT",
                     "a comment above the message's first line is not read");
    if (!r->open)
        r->first_line = pair->line, r->versioned = version;
    r->open = r->open || !comment;
    r->pairs +=
        !comment && (letters != SMALL || strchr(pair->key, '_')); /* not the tags of a mail's header */
    r->letters = comment ? r->letters : letters;
    kvn->refused_foreign = false;
    if (r->open && r->sound)
        kvn->sink->pair(kvn->sink->context, pair);
}

static void read_line(reader *kvn, char *line, char *end, bool cut_off) {
    line = ap_trim(line + ap_mail_indent(line), end);
    if (ap_mail_wants(&kvn->mail, line) &&
        ap_mail_take(&kvn->mail, kvn->text, ap_text_line_number(kvn->text), line))
        return;
    if (!*line || *line == '#')
        return;
    char *at = line;
    bool small = false, capital = false;
    for (; ap_is_letter(*at) || ap_is_digit(*at) || *at == '_'; at++)
        small |= *at >= 'a', capital |= *at >= 'A' && *at <= 'Z';
    char *key_end = at;
    while (*at == ' ' || *at == '\t')
        at++;
    bool comment = key_end - line == 7 && ap_after(line, "COMMENT");
    if (!comment && (*at != '=' || key_end == line)) {
        read_prose(kvn, line, is_broken_pair(line, key_end, at, cut_off));
        return;
    }
    char *value = (char *)ap_skip_space(at + (*at == '='));
    *key_end = '\0';
    for (at = line; small && *at; at++)
        *at = ap_upper(*at);
    ap_pair pair = {line, value, comment ? "" : cut_unit(value), ap_text_line_number(kvn->text), '.', false};
    pair.cut_off = cut_off && !*pair.unit;
    read_pair(kvn, &pair, comment, (small ? SMALL : 0) | (capital ? CAPITAL : 0));
}

void ap_kvn_read(ap_text *text, const ap_kv_sink *sink) {
    reader kvn = {.text = text, .sink = sink, .now.sound = true};
    record *r = &kvn.now;
    size_t length;
    long refusals = ap_text_refusals(text);
    for (char *line; (line = ap_text_line(text, &length)); refusals = ap_text_refusals(text)) {
        r->sound = r->sound && refusals == ap_text_refusals(text); /* no line was skipped */
        /* Joining files that lack a last line end puts the next message's first line on this one. */
        char *equals = memchr(line, '=', length), *next = equals ? strstr(equals, "CCSDS_") : NULL;
        if (next && strlen(next) > 14 && strncmp(next + 9, "_VERS", 5) == 0 &&
            *ap_skip_space(next + 14) == '=') {
            read_line(&kvn, line, next, true);
            *next = 'C';
            length -= (size_t)(next - line);
            line = next;
        }
        read_line(&kvn, line, line + length, ap_text_unterminated(text));
        if (r->open && r->sound && !r->prose_line && (r->size += length + 1) > AP_TEXT_LIMIT) {
            ap_kv_refuse_size(text, r->first_line);
            r->sound = false;
        }
    }
    end_record(&kvn, false);
}
