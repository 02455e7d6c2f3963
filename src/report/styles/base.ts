/** Type, layout, and the parts that are not tables or charts. */
export const BASE = `
* { box-sizing: border-box }
html { font-size: 15px; -webkit-text-size-adjust: 100% }
body { max-width: 82rem; margin: 0 auto; padding: 0 2rem; line-height: 1.5; color: var(--ink); background: var(--paper); overflow-wrap: break-word }
[hidden] { display: none !important }
header { display: flex; justify-content: space-between; align-items: center; padding: .8rem 0; border-bottom: 1px solid var(--line) }
header nav { display: flex; gap: 1.2rem; align-items: center }
header a, .term { color: inherit; text-decoration: none }
header a:hover, .term:hover { text-decoration: underline }
.brand { font-weight: 700; font-size: 1.1rem; letter-spacing: -.02em }
footer { margin: 3rem 0 2rem; padding-top: 1rem; border-top: 1px solid var(--line); color: var(--muted); font-size: .8rem }
h1 { margin: 1.8rem 0 .2rem; font-size: 1.9rem; line-height: 1.2; letter-spacing: -.02em }
h2 { margin: 2.8rem 0 .8rem; font-size: 1.35rem; line-height: 1.25; letter-spacing: -.01em }
#overview h2 { margin: 2rem 0 .6rem; font-size: 1.1rem }
h3 { margin: 1.2rem 0 .4rem; font-size: 1rem }
p, ul { max-width: 52rem; margin: .6rem 0 }
ul { padding-left: 1.2rem }
a { color: var(--blue); text-underline-offset: .15em; text-decoration-thickness: 1px }
small { display: block; color: var(--muted); font-size: .8rem; font-weight: 400; line-height: 1.35 }
code, pre { font-family: ui-monospace, Menlo, Consolas, "Liberation Mono", monospace; font-size: .87rem }
pre { margin: 0; white-space: pre-wrap; overflow-wrap: anywhere }
button, input, select { font: inherit; color: inherit; background: var(--paper); border: 1px solid var(--line); border-radius: 5px }
button { padding: .15rem .55rem; min-height: 24px; font-size: .8rem; color: var(--muted); cursor: pointer; white-space: nowrap }
button:hover { color: var(--ink); border-color: var(--faint) }
:focus-visible { outline: 2px solid var(--blue); outline-offset: 2px }
:target { scroll-margin-top: 5rem }
.page:target { scroll-margin-top: 100vh }
tr:target, dl :target { background: var(--amber-wash) }
.facts { margin-top: 0; max-width: none; color: var(--muted) }
.description { white-space: pre-line }
.note { margin: .4rem 0; color: var(--muted); font-size: .85rem }
.onward { white-space: nowrap }

.badge { display: inline-block; padding: 0 .5em; border: 1px solid transparent; border-radius: 1em; font-size: .82rem; font-weight: 400; line-height: 1.55; white-space: nowrap }
.badge i { margin-right: .3em; font-style: normal; font-weight: 700 }
.badge.proved { color: var(--green); background: var(--green-wash); font-weight: 700 }
.badge.supported { color: var(--blue); border-color: currentColor }
.badge.inconclusive { color: var(--amber); border: 1px dashed; font-style: italic }
.badge.violated { color: var(--paper); background: var(--red); border-radius: 3px; font-weight: 700 }
.standing { color: var(--muted); font-size: .8rem; line-height: 1.3 }
.alarm { color: var(--red); white-space: nowrap }
.headline { display: flex; flex-wrap: wrap; gap: .1rem .5rem; align-items: baseline }

.lead { margin: .8rem 0 1.2rem; padding: .8rem 1.2rem; background: var(--panel); border-radius: 8px }
.lead p { max-width: 64rem; margin: .3rem 0 0; font-size: 1.25rem; line-height: 1.4 }
.lead .diagnosis { font-size: 1rem }
.lead:target { scroll-margin-top: 12rem }
.rule { max-width: 64rem }
.lead + .glance { margin-top: -.5rem; gap: .2rem 1.1rem }
.glance .term { font-weight: 400 }
.leading > h2 { margin: 1.4rem 0 0 }
.caution { padding: .4rem .8rem; background: var(--amber-wash); border-left: 3px solid var(--amber) }
.notices, .failures, .sweeps, .key { max-width: none; margin: 0; padding: 0; list-style: none }
.notices li { display: grid; grid-template-columns: minmax(0, 17rem) 15rem minmax(0, 1fr); gap: 0 1rem; align-items: baseline; padding: .4rem 0; border-top: 1px solid var(--line) }
.failures li { margin: .5rem 0; padding: .7rem 1rem; background: var(--red-wash); border-radius: 8px }
.sweeps { display: flex; flex-wrap: wrap; gap: .6rem }
.sweeps li { max-width: 100%; padding: .6rem 1rem; border: 1px solid var(--line); border-radius: 8px }
dl { margin: 0 }
dl div { display: grid; grid-template-columns: 8.5rem minmax(0, 1fr); gap: .6rem; padding: .35rem 0; border-top: 1px solid var(--line); font-size: .92rem }
dt, .term { font-weight: 700 }
dd { margin: 0 }

.pair, .columns { display: grid; gap: 0 3rem; align-items: start }
.pair { grid-template-columns: repeat(2, minmax(0, 1fr)) }
.columns { grid-template-columns: repeat(auto-fill, minmax(min(100%, 22rem), 1fr)) }
.flow { columns: 2; column-gap: 3rem }
.flow > figure { margin: 0; padding: .8rem 0; break-inside: avoid }
.sum { margin: 1rem 0; padding: .7rem 1.2rem .4rem; width: fit-content; max-width: 100%; background: var(--panel); border-radius: 8px }
.sum p:first-child { display: flex; flex-wrap: wrap; gap: .2rem 1rem; align-items: baseline; margin: 0; font-size: 1.4rem }
.sum span:last-child b { color: var(--red) }
.command { display: flex; gap: 1rem; justify-content: space-between; align-items: start; padding: .6rem .8rem; background: var(--panel); border-radius: 6px }
.note:has(+ .command) { margin-top: 1.2rem }
summary { width: fit-content; color: var(--blue); cursor: pointer }
.fold { margin: 1rem 0 }
.fold[open] { padding-left: 1rem; border-left: 2px solid var(--line) }
.neighbours { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 2rem; margin-top: 3rem }
.neighbours span:last-child { text-align: right }
`;
