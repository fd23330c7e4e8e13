#include "report/html/style.h"

/* Any text has a contrast of 4.5 or more with what it lies on, in both schemes. */
static const char colours[] =
    ":root{color-scheme:light dark;--ink:#1c2330;--paper:#fff;--faint:#566072;--rule:#dde1e8;\n"
    "--plain:#eef1f6;--data:#1b5aa6;--risk:#b52c16;--risk-wash:#fdebe7;--doubt:#7d4e00;\n"
    "--doubt-wash:#fdf1dc;--calm:#1c6b3c;--calm-wash:#e6f4ea}\n"
    "@media screen and (prefers-color-scheme:dark){:root{--ink:#e4e8ef;--paper:#14181f;--faint:#a3adbd;\n"
    "--rule:#303845;--plain:#222935;--data:#6fb0ff;--risk:#ff8f75;--risk-wash:#3b1e19;--doubt:#f2c261;\n"
    "--doubt-wash:#352b15;--calm:#7fd39c;--calm-wash:#172e20}}\n";

static const char prose[] =
    "body{font:15px/1.45 system-ui,sans-serif;color:var(--ink);background:var(--paper);max-width:1080px;\n"
    "margin:0 auto;padding:8px 20px;overflow-wrap:anywhere;print-color-adjust:exact}\n"
    "h1{font-size:22px;margin:10px 0}h2{font-size:18px;margin:22px 0 6px}p{margin:6px 0}\n"
    "a,summary{color:var(--data)}summary{cursor:pointer;padding:6px 0}code{font-size:13px}\n"
    "p code{white-space:nowrap}\n"
    ".aside,figcaption,footer{color:var(--faint);font-size:13px}\n"
    "footer{margin:28px 0;border-top:1px solid var(--rule)}footer h2{font-size:15px;color:var(--ink)}\n"
    ".inputs{margin:0;padding-left:18px}.inputs code{display:block;font-size:12px}\n"
    ".event{border-top:1px solid var(--rule);margin-top:20px}.event h2{margin-top:12px}\n"
    ".facts{font-size:14px;line-height:1.3}\n"
    ".warning{background:var(--doubt-wash);padding:6px 10px;border-radius:4px}\n";

/* A verdict has a sign and an outline of its own, so that it does not rest on colour. */
static const char verdicts[] =
    ".above{--tone:var(--risk);--wash:var(--risk-wash);--sign:'\\25b2\\a0'}\n"
    ".undecided{--tone:var(--doubt);--wash:var(--doubt-wash);--sign:'?\\a0'}\n"
    ".below{--tone:var(--calm);--wash:var(--calm-wash);--sign:'\\2713\\a0'}\n"
    ".incomplete{--tone:var(--doubt);--wash:var(--doubt-wash);--sign:'!\\a0'}\n"
    ".unjudged{--tone:var(--ink);--wash:var(--plain);--sign:''}\n"
    ".banner{background:var(--wash);border-left:6px solid var(--tone);padding:6px 14px;margin:8px 0}\n"
    ".banner h2{color:var(--tone);font-size:20px;margin:2px 0}.banner p{margin:2px 0}\n"
    ".banner.incomplete{border:2px solid var(--tone)}\n"
    ".banner h2::before,.verdict::before{content:var(--sign)}\n"
    ".verdict{color:var(--tone);font-size:13px;white-space:nowrap;padding:1px 7px;border-radius:4px}\n"
    ".verdict.above{background:var(--tone);color:var(--paper);font-weight:700}\n"
    ".verdict.undecided{background:var(--wash);border:1px dashed;font-weight:700}\n"
    ".soon{font-weight:700}\n";

static const char tables[] =
    "table{border-collapse:collapse;font-variant-numeric:tabular-nums}\n"
    "th,td{text-align:left;vertical-align:baseline;padding:2px 14px 2px 0}\n"
    "th{color:var(--faint);font-weight:500;white-space:nowrap}\n"
    ".results{overflow-x:auto}.results table{width:100%;font-size:14px;overflow-wrap:normal}\n"
    ".results tr{border-bottom:1px solid var(--rule)}.results td,.results th{padding:4px 12px 4px 0}\n"
    ".results .name{overflow-wrap:anywhere;min-width:9em}.name "
    "span{display:inline-block;vertical-align:top}\n"
    ".number,.risk,.codes span{white-space:nowrap}.risk{font-weight:700}\n"
    ".codes{color:var(--faint);font-size:12px}\n"
    ".results .group th{color:var(--ink);background:var(--plain);white-space:normal;padding-inline:6px;\n"
    "overflow-wrap:anywhere;font-weight:600}\n";

static const char plots[] =
    ".panels{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(440px,100%),1fr));\n"
    "gap:16px 32px;align-items:start;margin:14px 0}\n"
    "figure{margin:0;break-inside:avoid;max-width:600px}figure>svg{width:100%}\n"
    "svg text{font-size:12px;fill:var(--faint)}svg .heading{font-size:14px;font-weight:600;fill:var(--ink)}\n"
    "svg .label{fill:var(--ink);stroke:var(--paper);stroke-width:3;paint-order:stroke}\n"
    ".grid{stroke:var(--rule);fill:none}.curve{stroke:var(--data);stroke-width:2;fill:none}\n"
    ".level{stroke:var(--risk);stroke-dasharray:5 4;fill:none}.now{stroke:var(--ink);fill:none}\n"
    ".spread{stroke:var(--data);fill:var(--data);fill-opacity:.13}\n"
    ".body{stroke:var(--risk);stroke-width:1.5;fill:var(--risk);fill-opacity:.5}\n"
    ".dot{fill:var(--data)}.mark{fill:var(--risk);stroke:var(--paper)}\n"
    ".ring{fill:var(--paper);stroke:var(--doubt);stroke-width:2}\n"
    ".shade{fill:var(--data);shape-rendering:crispEdges}.key{white-space:nowrap;margin-right:6px}\n"
    ".key i{display:inline-block;width:12px;height:12px;margin-right:4px;background:var(--data)}\n";

/* On a narrow screen a row of results becomes a few lines, with its names on a line of their own. A plot
 * shrinks with the screen, so its letters grow. */
static const char narrow[] =
    "@media screen and (max-width:1000px){\n"
    ".results table,.results tbody{display:block}.results thead,.results :empty{display:none}\n"
    ".results tr{display:flex;flex-wrap:wrap;align-items:baseline;gap:1px 10px;padding:6px 0}\n"
    ".results td,.results th{padding:0}.results .name{flex-basis:100%;order:1}\n"
    ".results .name~td{order:2;color:var(--faint);font-size:13px}\n"
    ".results .group{background:var(--plain)}\n"
    "td[data-label]::before{content:attr(data-label) ' ';color:var(--faint)}}\n"
    "@media screen and (max-width:480px){\n"
    "body{padding:4px 12px;font-size:14px}.banner{padding:6px 10px}.banner h2{font-size:17px}\n"
    ".facts th{white-space:normal;overflow-wrap:normal;width:5em;padding-right:8px}\n"
    "svg text{font-size:15px}svg .heading{font-size:18px}}\n";

void ap_html_style(ap_sink *page) {
    ap_sink_print(page, "<style>\n%s%s%s%s%s%s</style>\n", colours, prose, verdicts, tables, plots, narrow);
}
