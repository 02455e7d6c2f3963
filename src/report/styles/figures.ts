/** Tables and charts. */
export const FIGURES = `
figure { min-width: 0; margin: 1rem 0 }
figcaption { display: flex; gap: 1rem; justify-content: space-between; align-items: baseline; margin-bottom: .3rem }
figcaption b { min-width: 0 }
.tools { display: flex; gap: .3rem }
.scroll { overflow-x: auto }
table { width: 100%; border-collapse: collapse; font-size: .93rem }
th, td { padding: .35rem .6rem; text-align: left; vertical-align: baseline; border-bottom: 1px solid var(--line) }
td { max-width: 46rem }
tr > :first-child { padding-left: 0 }
tr > :last-child { padding-right: 0 }
thead th { color: var(--muted); font-size: .82rem; font-weight: 400; border-bottom-color: var(--faint) }
tfoot th, tfoot td { font-weight: 700; border-top: 1px solid var(--faint); border-bottom: 0 }
.number { text-align: right; font-variant-numeric: tabular-nums }
td.number { white-space: nowrap }
.table:not(:has(.more[open])) [data-folded] { display: none }
.more { margin-top: .3rem; font-size: .85rem }

.verdicts td:nth-child(-n + 2) { width: 12.5rem }
.verdicts .standing { display: block; margin-top: .15rem }
.priors td:not(:last-child) { width: 12.5rem; max-width: 12.5rem }
.types td:first-child { width: 25%; max-width: 12rem }
.plays table { table-layout: fixed }
.plays thead th { color: var(--ink); font-size: .93rem; font-weight: 700 }
.plays tr > :first-child { width: 3.2rem; padding-left: .6rem; color: var(--muted); font-size: .82rem; font-weight: 400 }
.plays tr > :nth-child(3) { border-left: 1px solid var(--line) }
.plays .shared { color: var(--muted) }
.parts, .differs { background: var(--amber-wash) }
.parts > :first-child, .differs > :first-child { box-shadow: inset 3px 0 var(--amber) }
.parts .answer { font-weight: 700 }
.lottery tr > :first-child { padding-left: .6rem }
.lottery tr > :last-child { padding-right: .4rem }
.lottery .number { padding-left: .3rem }
.parting { display: block; color: var(--amber); font-size: .8rem }
.parts td:nth-child(3) .parting { visibility: hidden }
.answer { display: inline-block; max-width: 100% }
.coin { padding: 0 .4em; border: 1px solid var(--faint); border-radius: 1em; font-size: .8rem }

.matrix { margin-top: 0 }
.matrix thead th:first-child { width: 22%; min-width: 12rem }
.key { display: flex; flex-wrap: wrap; gap: .3rem 1.4rem; color: var(--muted); font-size: .85rem }
.filters { display: flex; flex-wrap: wrap; gap: .5rem 1.2rem; align-items: baseline; margin: .8rem 0 .4rem; color: var(--muted); font-size: .9rem }
.filters input, .filters select { margin-left: .3rem; padding: .25rem .5rem; color: var(--ink); border-color: var(--faint) }
.filters input { width: 16rem }
.matrix thead th { overflow-wrap: normal; position: sticky; top: 0; z-index: 1; color: var(--ink); font-weight: 700; background: var(--paper); box-shadow: 0 1px var(--faint) }
.matrix th, .matrix td { padding: .4rem .3rem }
.matrix th small { font-size: .75rem }
.matrix tbody th { font-weight: 400; line-height: 1.3; overflow-wrap: anywhere }
.matrix tbody th a { text-decoration: none }
.matrix tbody tr:hover { background: var(--panel) }
.matrix tbody th a:hover, .matrix td a:hover .badge { text-decoration: underline }
.matrix td a { display: block; color: inherit; text-decoration: none; border-radius: 4px }
.matrix td a + a { margin-top: .4rem }
.matrix .standing { display: block; max-width: 6.5rem; margin-top: .1rem; font-size: .73rem }
.matrix .alarm { display: block }
.matrix .claim { display: none; font-size: .78rem; font-weight: 700 }
.matrix .extra .claim { display: block }
.matrix [data-tags~="surprise"] { margin: 0 -.15rem; padding: .2rem; background: var(--red-wash); border: 1.5px solid var(--red) }
.matrix [data-tags~="surprise"]:not([data-tags~="violated"]) { background: var(--amber-wash); border-color: var(--amber) }
.matrix [data-tags~="surprise"] .badge.proved { color: var(--ink); background: var(--paper); border-color: currentColor }
.matrix a:focus-visible { outline: 3px solid var(--blue) }
.matrix .aside { opacity: .35 }
.unchecked { color: var(--faint) }
.matrix td.unchecked { padding-left: 1rem }

.chart .plot { display: block; min-height: var(--height) }
.plot svg { display: block; max-width: 100%; height: auto; background: none !important }
body #vg-tooltip-element { font: inherit; font-size: .82rem; color: var(--ink); background: var(--paper); border-color: var(--faint) }
#vg-tooltip-element td { padding: 0 .2rem; border: 0 }
body #vg-tooltip-element table tr td.key { display: table-cell; color: var(--muted) }
`;
