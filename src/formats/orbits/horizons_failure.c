#include "formats/orbits/horizons_failure.h"

#include "formats/text/ascii.h"

static const char choose[] = "ask again for one body, by its number",
                  respell[] = "check the body's name or number", retime[] = "ask again for other times",
                  mend[] = "mend the request, and ask again";

static const struct {
    const char *start, *remedy;
} failures[] = {{"Matching small-bodies", choose}, {"Multiple major-bodies match", choose},
                {"No matches found", respell},     {"No such record", respell},
                {"No such object", respell},       {"Unknown target", respell},
                {"No ephemeris for", retime},      {"Insufficient ephemeris data", retime},
                {"Cannot interpret", mend},        {"Cannot find central body", mend},
                {"No site matches", mend},         {"Missing operator", mend},
                {"Horizons Error", mend},          {"INPUT ERROR", mend}};

const char *ap_horizons_remedy(const char *line) {
    for (size_t i = 0; ap_is_letter(*line) && i < sizeof failures / sizeof *failures; i++)
        if (ap_after(line, failures[i].start))
            return failures[i].remedy;
    return NULL;
}
