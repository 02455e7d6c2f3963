/** One page at a time, narrow screens, print, and no scripts. Without scripts the report is one long page. */
export const MEDIA = `
@media (scripting: enabled) {
.page:not(#overview, :target, :has(:target)) { display: var(--others, none) }
main:has(> .page:not(#overview):target, > .page:not(#overview) :target) > #overview { display: none }
}
@media (scripting: none) {
button, .filters, .chart { display: none }
.page ~ .page { margin-top: 4rem; border-top: 2px solid var(--ink) }
}

@media screen and (max-width: 1200px) {
.matrix table, .matrix tbody { display: block }
.matrix thead, .matrix td.unchecked { display: none }
.matrix tr { display: grid; grid-template-columns: repeat(auto-fill, minmax(7rem, 1fr)); padding: .5rem 0; border-top: 1px solid var(--line) }
.matrix tbody th { grid-column: 1 / -1; width: auto; font-size: 1.05rem; font-weight: 700 }
.matrix th, .matrix td { padding: .3rem .3rem .3rem 0; border: 0 }
.matrix .claim { display: block }
}
@media screen and (max-width: 860px) {
body { padding: 0 1rem }
h1 { font-size: 1.5rem }
.lead p, .sum p:first-child { font-size: 1.1rem }
.lead, .sum { padding-inline: .8rem }
.sum p:first-child { column-gap: .6rem }
.pair, .notices li { grid-template-columns: minmax(0, 1fr) }
.flow { columns: 1 }
dl div { grid-template-columns: minmax(0, 1fr); gap: 0 }
table { font-size: .87rem }
th, td { padding-inline: .35rem }
.wide table { min-width: 36rem }
.priors td:not(:last-child) { width: auto; max-width: 7rem }
.plays tr > :first-child { width: 2.2rem; padding-inline: .4rem 0; font-size: .75rem; white-space: nowrap }
.lottery table { font-size: .8rem }
.lottery td:first-child { min-width: 7rem }
.lottery thead th, .lottery small { font-size: .73rem }
.stacked table, .stacked tbody { display: block }
.stacked thead { display: none }
.stacked tr { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); padding: .5rem 0; border-top: 1px solid var(--line) }
.stacked tr td:nth-child(n) { width: auto; padding: .1rem 0; border: 0 }
.stacked td:nth-child(2) { text-align: right }
.stacked td:last-child { grid-column: 1 / -1 }
.filters label { display: grid; flex: 1 }
.filters label:first-child { flex-basis: 100% }
.filters input, .filters select { width: 100%; margin: 0; font-size: 16px }
}

@page { margin: 14mm }
@media print {
html { font-size: 11px; print-color-adjust: exact }
body { max-width: none; padding: 0 }
main:not(:has(> .page:not(#overview):target, > .page:not(#overview) :target)) { --others: block }
main:not(:has(> .page:not(#overview):target, > .page:not(#overview) :target)) > .page ~ .page { break-before: page }
header nav, button, .neighbours, .onward, .filters label, #vg-tooltip-element { display: none }
a { color: inherit; text-decoration: none }
h2 { margin-top: 1.8rem }
h1, h2, h3, figcaption, summary, .statement, .note:has(+ .command) { break-after: avoid }
tr, .statement, .chart, .lead, .sum, .command, .pair > figure, dl div { break-inside: avoid }
tr:target, dl :target { background: none }
summary { color: inherit; font-weight: 700; list-style: none }
.more summary { color: var(--muted); font-weight: 400; font-size: 0 }
.more:not([open]) summary::after { content: "Some rows are left out."; font-size: .85rem }
.pair, .flow, .columns { column-gap: 2rem }
.notices li { grid-template-columns: 12rem 13rem minmax(0, 1fr) }
.scroll { overflow: visible }
.chart .plot { min-height: 0 }
.matrix thead th { position: static; font-size: .7rem }
.matrix thead th:first-child { width: 17%; min-width: 0 }
.matrix .badge { padding: 0 .3em; font-size: .68rem }
.matrix th, .matrix td { padding-inline: .15rem }
.matrix [data-tags~="surprise"] { margin: 0; padding: 0; border: 0 }
}
`;
