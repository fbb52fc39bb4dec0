"use strict";exports.id="markdown-1ae8c9",exports.ids=["markdown-1ae8c9"],exports.modules={"./src/report/markdown.ts":((x,h,m)=>{m.r(h),m.d(h,{renderMarkdown:()=>b});var S=m("./src/base/paths.ts"),y=m("./src/report/finding-markdown.ts"),r=m("./src/report/markdown-text.ts");const j=100;function k({opening:e,entries:s,separator:o,closing:c,noun:t},a){const n=s.length-a,i=n>0&&`_Left out for size: ${n} of ${s.length} ${t}. The JSON report has them all._`;return[e+s.slice(0,a).join(o),i,c].filter(Boolean).join(`

`)}function v(e,s){const o=e.filter(({entries:n})=>n.length>0),c=n=>Buffer.byteLength(n);let t=s-o.reduce((n,{opening:i,closing:d=""})=>n+c(i+d)+j+6,0);return o.map((n,i)=>{const d=i<o.length-1?t/5:0;let $=0;for(const u of n.entries){const g=c(u+n.separator);if(g>t-d)break;t-=g,$++}return k(n,$)}).join(`

`)}var l=m("./src/report/summary.ts");const w={comment:"a comment",description:"the description",ignore:"`ignore`",rules:"`rules`"};function b(e,s={}){const{maxBytes:o=Number.MAX_SAFE_INTEGER,footer:c}=s,a=`### ${e.conclusion==="failure"?"\u274C":e.findings.some(({severity:u})=>u!=="notice")||(0,l.v6)(e).length>0?"\u26A0\uFE0F":"\u2705"} ${(0,l.Pl)(e)}`,n=(u,g)=>({opening:"",entries:g,separator:`

`,noun:u}),i=[...e.overridden?["The label `versioning: override` is set: the findings stay, and the check passes."]:[],...e.warnings],d=[n("packages",e.packages.map(u=>B(u,e))),n("warnings",i.map(u=>`> \u26A0\uFE0F ${(0,r.ju)(u)}`)),n("findings",e.findings.map(u=>F(u,s))),n("questions",e.questions.map(u=>`> **For reviewers:** ${(0,r.ju)(u)}`)),P(e),...E(e),n("notes",[...(0,l.Y_)(e).unshipped,...e.notes].map(u=>`<sub>${(0,r.ju)(u)}</sub>`))],$=o-Buffer.byteLength(a+(c??""))-6;return`${[a,v(d,$),c].filter(Boolean).join(`

`)}
`}function B(e,{packages:s,command:o}){const{current:c,next:t,forcedBy:a}=e.release,n=s.length>1?`**${(0,r.FV)(e.name)}** `:"",i=(0,r.ju)((0,l.Qb)(e,o)).replace(`because pull request ${a?.number} `,`because #${a?.number} `);return`${n}**${c} \u2192 ${t}**\\
${i}`}function F(e,{fileUrl:s,inline:o,fixLabel:c}){const{path:t,line:a}=e,n=s?`[${(0,r.D9)(`${(0,S.bV)(t)}:${a}`)}](${s(t,a)})`:(0,r.D9)((0,l.$t)(e)),[i,...d]=(0,y.kU)(e,o?.has(e)?"none":"diff",c);return[`${(0,y.Aj)(e)}${t?` in ${n}`:""}\\
${i}`,...d].join(`

`)}function p(e,s,o){return{opening:`${(0,r.Qj)(s,[])}
`,entries:o.map(r.Kw),separator:`
`,noun:e}}function f(e,s){const o=`<details><summary>${e} (${s.entries.length})</summary>

${s.opening}`;return{...s,opening:o,closing:"</details>"}}function P({packages:e}){const s=e.flatMap(({apiChanges:t})=>t).map(({change:t,method:a,route:n,version:i="",sunset:d=""})=>[t,(0,r.D9)(`${a} ${n}`),(0,r.FV)(i),(0,r.FV)(d)]),o=t=>t.filter((a,n)=>s.some(i=>i[n])),c=p("API changes",o(["API change","Endpoint","Version","Sunset"]),s.map(o));return s.length>8?f("API changes",c):c}function E(e){const{suppressed:s,notChecked:o}=e,{files:c}=(0,l.Y_)(e),t=n=>n.path?(0,r.D9)((0,l.$t)(n)):"",a=s.map(n=>[n.rule,t(n),w[n.suppressedBy],(0,r.FV)(n.reason.slice(0,300))]);return[f("Suppressed",p("suppressed findings",["Rule","Place","By","Reason"],a)),f("Not checked",p("places",["Place","Why"],o.map(n=>[t(n),(0,r.ju)(n.reason)]))),f("Files",p("files",["File","Kind","Why"],c.map(({path:n,kind:i,reason:d})=>[(0,r.D9)(n),i,(0,r.ju)(d)])))]}})};
