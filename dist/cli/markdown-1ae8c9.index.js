"use strict";exports.id="markdown-1ae8c9",exports.ids=["markdown-1ae8c9"],exports.modules={"./src/report/markdown.ts":((G,E,u)=>{u.r(E),u.d(E,{renderMarkdown:()=>K});var $=u("./src/report/client-changes.ts"),j=u("./src/base/collections.ts"),R=u("./src/base/paths.ts"),k=u("./src/base/wording.ts"),M=u("./src/report/finding-markdown.ts"),r=u("./src/report/markdown-text.ts"),m=u("./src/report/sections.ts"),d=u("./src/report/summary.ts");const x=10,D=3,P=16e3;function C(n,t){const o=[...(0,j.$z)(n,({severity:s,rule:e})=>`${s} ${e}`).values()],c=o.filter(([{severity:s}])=>s==="notice"),l=c.map(s=>(0,m.WK)(O(s,t),P));return{open:o.filter(s=>!c.includes(s)).flatMap(s=>O(s,t)),notices:[(0,m.TM)("Notices",{opening:"",entries:l,separator:`

`,noun:"rules"},c.flat().length)]}}function O(n,t){const[o]=n;if(n.length===1)return[{opening:"",entries:[N(o,t)],separator:"",noun:"findings",isEssential:!0}];const c=n.slice(0,x),l=n.length>c.length?`- and ${n.length-c.length} more

`:"",s=(o.alternatives??[]).filter(i=>n.every(p=>p.alternatives?.includes(i))),e=s.map(i=>`- ${(0,r.ju)(i)}`).join(`
`),f=(0,j.Am)(n.map(i=>(0,d.Ow)(i)[0])).length===1,h=n.flatMap(i=>{const p=i.alternatives?.filter(Y=>!s.includes(Y)),{problem:T,remedy:S,code:a,choices:v,more:Q}=b({...i,alternatives:p},t,i),A=[...c.includes(i)?[]:[T],...f?[]:[S]],B=[...a,...v?[`Or instead:

${v}`]:[],...Q];return A.length+B.length>0?[[[y(i,t),...A].filter(Boolean).join(`\\
`),...B].join(`

`)]:[]});return[{opening:`${(0,M.Aj)(o)} in ${(0,k.pq)(n.length,"place")}

`,entries:c.map(i=>`- ${(0,r.ju)(i.problem)} ${y(i,t)}`.trimEnd()),separator:`
`,closing:l+V(n,t),noun:"findings",isEssential:!0},(0,m.TM)("The details of each, and other choices",{opening:"",entries:[...e?[`For all of them, instead:

${e}`]:[],...h],separator:`

`,noun:"findings"},n.length)]}function N(n,t){const{problem:o,remedy:c,code:l,choices:s,more:e}=b(n,t);return[`${(0,M.Aj)(n)}${n.path?` in ${y(n,t)}`:""}\\
${o}\\
${c}`,...l,...e,...s?[(0,m.zH)("Other choices",s)]:[]].join(`

`)}function V(n,t){const o=s=>(0,d.Ow)(s,t.fixLabel)[0]??"",c=[...(0,j.$z)(n,s=>o(s).replace(/`[^`]*`/g,"")).values()];return c.slice(0,D).map(s=>{const[e]=s,f=s.every(p=>o(p)===o(e)),h=c.length>1?` in ${(0,r.D9)(w(e))}`:f?"":" for the first",i=s.length>1&&h?`, and likewise for ${s.length-1} more`:"";return`**To do${h}${i}:** ${(0,r.ju)(o(e))}`}).join(`\\
`)}function b(n,{inline:t,fixLabel:o},c=n){return(0,M.ET)(n,t?.has(c)?"none":"diff",o)}function w({path:n,line:t}){return(0,d.$t)({path:(0,R.bV)(n),line:t})}function y(n,{fileUrl:t}){const{path:o,line:c}=n;return o?t?`[${(0,r.D9)(w(n))}](${t(o,c)})`:(0,r.D9)((0,d.$t)(n)):""}var W=u("./src/report/version-differences.ts");const I={comment:"a comment",description:"the description",ignore:"`ignore`",rules:"`rules`"};function K(n,t={}){const{maxBytes:o=Number.MAX_SAFE_INTEGER,footer:c}=t,s=`### ${n.conclusion==="failure"?"\u274C":n.findings.some(({severity:a})=>a!=="notice")||(0,d.v6)(n).length>0?"\u26A0\uFE0F":"\u2705"} ${(0,d.Pl)(n)}`,e=(a,v)=>({opening:"",entries:v,separator:`

`,noun:a}),f=[...n.overridden?["The label `versioning: override` is set: the findings stay, and the check passes."]:[],...n.warnings],h=n.packages.flatMap(a=>a.unprotected??[]),i=n.preset==="aspnet",p=C(n.findings,t),T=[...i?F(n):[],{...e("packages",n.packages.map(a=>L(a,n))),isEssential:!0},e("notes",h.map(a=>`> ${(0,r.ju)(a)}`)),e("warnings",f.map(a=>`> \u26A0\uFE0F ${(0,r.ju)(a)}`)),...(0,W.CR)(n.packages.flatMap(({versionDifferences:a})=>a)),...i?[]:F(n),...p.open,e("questions",n.questions.map(a=>`> **For reviewers:** ${(0,r.ju)(a)}`)),...p.notices,...z(n),e("notes",[...(0,d.Y_)(n).unshipped,...n.notes].filter(a=>!h.includes(a)).map(a=>`<sub>${(0,r.ju)(a)}</sub>`))],S=o-Buffer.byteLength(s+(c??""))-6;return`${[s,(0,m.WK)(T,S),c].filter(Boolean).join(`

`)}
`}function L(n,{packages:t,command:o}){const{current:c,next:l,forcedBy:s}=n.release,e=t.length>1?`**${(0,r.FV)(n.name)}** `:"",f=(0,r.ju)((0,d.Qb)(n,o)).replace(`because pull request ${s?.number} `,`because #${s?.number} `);return`${e}**${c} \u2192 ${l}**\\
${f}`}function g(n,t,o){return{opening:`${(0,r.Qj)(t,[])}
`,entries:o.map(r.Kw),separator:`
`,noun:n}}function F({packages:n}){const{shown:t,rest:o}=(0,$.J9)(n.flatMap(({clientChanges:l})=>l)),c=n.flatMap(({name:l,apiCoverage:s})=>{const e=(0,$.Qc)(s);return e?`${n.length>1?`**${(0,r.FV)(l)}** `:""}${e}`:[]});return[(0,$.k6)(t),(0,m.TM)("More changes for clients",(0,$.k6)(o)),{opening:"",entries:c,separator:`

`,noun:"packages"}]}function z(n){const{suppressed:t,notChecked:o}=n,{files:c}=(0,d.Y_)(n),l=e=>e.path?(0,r.D9)((0,d.$t)(e)):"",s=t.map(e=>[e.rule,l(e),I[e.suppressedBy],(0,r.FV)(e.reason.slice(0,300))]);return[(0,m.TM)("Suppressed",g("suppressed findings",["Rule","Place","By","Reason"],s)),(0,m.TM)("Not checked",g("places",["Place","Why"],o.map(e=>[l(e),(0,r.ju)(e.reason)]))),(0,m.TM)("Not compared in full",g("endpoints",["Place","Why"],(0,d.dc)(n).map(e=>[l(e),(0,r.ju)((0,$.e4)(e))]))),(0,m.TM)("Files",g("files",["File","Kind","Why"],c.map(({path:e,kind:f,reason:h})=>[(0,r.D9)(e),f,(0,r.ju)(h)])))]}})};
