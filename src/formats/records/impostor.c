#include "formats/records/impostor.h"

#include <cJSON.h>

#include "formats/records/mail.h"
#include "formats/text/ascii.h"

enum { SAMPLE = 1 << 13, LONGEST_PLAIN_REPLY = 1 << 10, QUOTE_SIZE = 200 };

/* Lists of words end with NULL, and are matched in any letter case. */
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

static bool starts_with_any(const char *text, const char *const *words) {
    for (; *words; words++) {
        const char *rest = ap_after(text, *words);
        if (rest && !ap_is_letter(*rest) && *rest != '_')
            return true;
    }
    return false;
}

/* What follows the first `word` in `text`, or NULL. */
static const char *past(const char *text, const char *word) {
    for (const char *rest; *text; text++)
        if ((rest = ap_after(text, word)))
            return rest;
    return NULL;
}

static bool holds_any(const char *text, const char *const *words) {
    while (*words && !past(text, *words))
        words++;
    return *words != NULL;
}

/* Copies the text up to any of `stops`, on one line. */
static void quote(char quoted[QUOTE_SIZE], const char *text, const char *stops) {
    char line[QUOTE_SIZE + 1] = "";
    size_t length = 0;
    for (text = ap_skip_space(text); *text && !strchr(stops, *text) && length < QUOTE_SIZE; text++)
        if (!ap_is_space(*text) || !ap_is_space(text[1]))
            line[length++] = (char)(ap_is_space(*text) ? ' ' : *text);
    ap_copy_text(quoted, QUOTE_SIZE, ap_trim(line, line + length));
}

static const char *advice_on(const char *reply) {
    if (holds_any(reply, WORDS("rate limit", "too many requests", "throttled", "has not updated")))
        return "the server limits how often it is asked, so wait, and download it again";
    if (holds_any(reply, WORDS("login", "log in", "logged in", "session", "unauthorized", "credentials")))
        return "the login failed or has expired, so log in, and download it again";
    if (holds_any(reply, WORDS("found", "no results", "invalid", "not recognized", "match", "bad request")))
        return "check the query, and download it again";
    return "download it again";
}

static bool refuse_reply(ap_text *text, const char *reply) {
    char quoted[QUOTE_SIZE];
    quote(quoted, reply, "<");
    ap_text_refuse(text, 0, "not-data", NULL,
                   "this is a server's reply, saved in place of the data: \"%s\"; %s", quoted,
                   advice_on(quoted));
    return true;
}

/* Passes over an XML declaration and comments, to the first tag. */
static const char *first_tag(const char *at) {
    while (at && (ap_after(at, "<?") || ap_after(at, "<!--"))) {
        at = past(at, at[1] == '?' ? "?>" : "-->");
        at = at ? ap_skip_space(at) : NULL;
    }
    return at ? at : "";
}

static bool refuse_page(ap_text *text, const char *page) {
    const char *title = past(page, "<title");
    title = title ? title : past(page, "<h1");
    title = title ? title : past(page, "<body");
    title = title ? past(title, ">") : NULL;
    char quoted[QUOTE_SIZE];
    quote(quoted, title ? title : "", "<");
    bool is_login = holds_any(page, WORDS("type=\"password\"", "type='password'", "type=password")) ||
                    holds_any(quoted, WORDS("login", "log in", "sign in", "sign-in"));
    ap_text_refuse(text, 0, "not-data", NULL, "this is a web page%s%s%s, saved in place of the data; %s",
                   *quoted ? " (\"" : "", quoted, *quoted ? "\")" : "",
                   is_login ? "it is a login page, so log in, and download the data again"
                            : "check the address, and download the data itself");
    return true;
}

static bool refuse_markup(ap_text *text, const char *start) {
    const char *tag = first_tag(start);
    if (starts_with_any(tag, WORDS("<!DOCTYPE html", "<html", "<head", "<body", "<title", "<meta", "<script",
                                   "<h1", "<h2", "<div", "<center", "<br")))
        return refuse_page(text, tag);
    const char *error = ap_after(tag, "<error>"), *message = error ? past(error, "<message>") : NULL;
    return error && refuse_reply(text, message ? message : error);
}

/* The keys that hold an error's words, the most telling first; and all others that come with them. */
static const char *const error_keys[] = {"message", "detail", "error_description", "error", "errors", NULL};
static const char *const envelope_keys[] = {"code",      "status", "statusCode", "status_code", "success",
                                            "moreInfo",  "login",  "signature",  "title",       "type",
                                            "timestamp", "path",   "count",      "list",        NULL};

static bool is_reply_key(const char *key) {
    return starts_with_any(key, error_keys) || starts_with_any(key, envelope_keys);
}

/* The words of an error, within any arrays and objects; NULL when there are none. */
static const char *error_words(const cJSON *value) {
    while (value && !cJSON_IsString(value)) {
        const cJSON *inner = cJSON_IsArray(value) ? value->child : NULL;
        for (const char *const *key = error_keys; cJSON_IsObject(value) && *key && !inner; key++)
            inner = cJSON_GetObjectItem(value, *key);
        value = inner;
    }
    return value && *value->valuestring ? value->valuestring : NULL;
}

/* An object, alone or alone in an array, that has an error's words and no key that could hold data. */
static bool refuse_json(ap_text *text, const char *start) {
    const char *key = start + strspn(start, "[{ \t\n");
    if (*key != '"' || !is_reply_key(key + 1))
        return false;
    cJSON *root = cJSON_ParseWithOpts(start, NULL, true);
    const cJSON *reply = cJSON_IsArray(root) && cJSON_GetArraySize(root) == 1 ? root->child : root;
    bool bare = cJSON_IsObject(reply);
    for (const cJSON *member = bare ? reply->child : NULL; member; member = member->next)
        bare = bare && is_reply_key(member->string);
    const char *login = bare ? cJSON_GetStringValue(cJSON_GetObjectItem(reply, "login")) : NULL;
    const char *words = login && ap_same(login, "failed") ? "Login: Failed"
                        : bare                            ? error_words(reply)
                                                          : NULL;
    bool refused = words && refuse_reply(text, words);
    cJSON_Delete(root);
    return refused;
}

/* The first four are CelesTrak's, and the others Space-Track's. */
bool ap_is_server_reply(const char *line) {
    static const char *const replies[] = {
        "No GP data found",          "No SupGP data found", "Invalid query",
        "GP data has not updated",   "NO RESULTS RETURNED", "You must be logged in",
        "You've violated your query"};
    for (size_t i = 0; i < sizeof replies / sizeof *replies; i++)
        if (ap_after(line, replies[i]))
            return true;
    return false;
}

/* An HTTP error's name, after its number if it has one, as in "404: Not Found". */
static bool names_http_error(const char *text) {
    if (strspn(text, "0123456789") == 3)
        text += 3 + strspn(text + 3, ":- ");
    return starts_with_any(text, WORDS("Error:", "Bad Request", "Unauthorized", "Forbidden", "Access denied",
                                       "Not Found", "Too Many Requests", "Internal Server Error",
                                       "Bad Gateway", "Service Unavailable", "Gateway Timeout"));
}

/* Whether no line has more digits than letters, as a record under such a title would. */
static bool is_prose(const char *text) {
    for (int lead = 0;; text++) {
        lead += ap_is_letter(*text) - ap_is_digit(*text);
        if (*text && *text != '\n')
            continue;
        if (lead < 0 || !*text)
            return lead >= 0;
        lead = 0;
    }
}

bool ap_refuse_download(ap_text *text) {
    size_t size;
    const char *start = ap_skip_space(ap_text_peek(text, SAMPLE, &size));
    if (*start == '<')
        return refuse_markup(text, start);
    if (*start == '{' || *start == '[')
        return size < SAMPLE && refuse_json(text, start);
    if (size > LONGEST_PLAIN_REPLY)
        return false;
    if (ap_after(start, "version https://git-lfs.github.com/spec/")) {
        ap_text_refuse(text, 0, "not-data", NULL,
                       "this is a Git LFS pointer, which stands in for the data; run \"git lfs pull\" in its "
                       "repository");
        return true;
    }
    bool is_one_line = !*ap_skip_space(start + strcspn(start, "\n"));
    return (ap_is_server_reply(start) ? is_one_line || is_prose(start)
                                      : is_one_line && names_http_error(start)) &&
           refuse_reply(text, start);
}

bool ap_refuse_impostor(ap_text *text) { return ap_refuse_download(text) || ap_refuse_mail(text); }
