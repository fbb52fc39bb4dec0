"use strict";exports.id=289,exports.ids=[289],exports.modules={3289:((A,h,m)=>{m.r(h),m.d(h,{renderMarkdown:()=>F});var S=m(5997),y=m(6177),i=m(7141);const j=100;function v({opening:e,entries:s,separator:o,closing:c,noun:t},r){const n=s.length-r,a=n>0&&`_Left out for size: ${n} of ${s.length} ${t}. The JSON report has them all._`;return[e+s.slice(0,r).join(o),a,c].filter(Boolean).join(`

`)}function b(e,s){const o=e.filter(({entries:n})=>n.length>0),c=n=>Buffer.byteLength(n);let t=s-o.reduce((n,{opening:a,closing:l=""})=>n+c(a+l)+j+6,0);return o.map((n,a)=>{const l=a<o.length-1?t/5:0;let $=0;for(const u of n.entries){const g=c(u+n.separator);if(g>t-l)break;t-=g,$++}return v(n,$)}).join(`

`)}var d=m(7994);const B={comment:"a comment",description:"the description",ignore:"`ignore`",rules:"`rules`"};function F(e,s={}){const{maxBytes:o=Number.MAX_SAFE_INTEGER,footer:c}=s,r=`### ${e.conclusion==="failure"?"\u274C":e.findings.some(({severity:u})=>u!=="notice")||(0,d.v6)(e).length>0?"\u26A0\uFE0F":"\u2705"} ${(0,d.Pl)(e)}`,n=(u,g)=>({opening:"",entries:g,separator:`

`,noun:u}),a=[...e.overridden?["The label `versioning: override` is set: the findings stay, and the check passes."]:[],...e.warnings],l=[n("packages",e.packages.map(u=>P(u,e))),n("warnings",a.map(u=>`> \u26A0\uFE0F ${(0,i.ju)(u)}`)),n("findings",e.findings.map(u=>E(u,s))),n("questions",e.questions.map(u=>`> **For reviewers:** ${(0,i.ju)(u)}`)),k(e),...w(e),n("notes",[...(0,d.Y_)(e).unshipped,...e.notes].map(u=>`<sub>${(0,i.ju)(u)}</sub>`))],$=o-Buffer.byteLength(r+(c??""))-6;return`${[r,b(l,$),c].filter(Boolean).join(`

`)}
`}function P(e,{packages:s,command:o}){const{current:c,next:t,forcedBy:r}=e.release,n=s.length>1?`**${(0,i.FV)(e.name)}** `:"",a=(0,i.ju)((0,d.Qb)(e,o)).replace(`because pull request ${r?.number} `,`because #${r?.number} `);return`${n}**${c} \u2192 ${t}**\\
${a}`}function E(e,{fileUrl:s,inline:o,fixLabel:c}){const{path:t,line:r}=e,n=s?`[${(0,i.D9)(`${(0,S.bV)(t)}:${r}`)}](${s(t,r)})`:(0,i.D9)((0,d.$t)(e)),[a,...l]=(0,y.kU)(e,o?.has(e)?"none":"diff",c);return[`${(0,y.Aj)(e)}${t?` in ${n}`:""}\\
${a}`,...l].join(`

`)}function f(e,s,o){return{opening:`${(0,i.Qj)(s,[])}
`,entries:o.map(i.Kw),separator:`
`,noun:e}}function p(e,s){const o=`<details><summary>${e} (${s.entries.length})</summary>

${s.opening}`;return{...s,opening:o,closing:"</details>"}}function k({packages:e}){const s=e.flatMap(({apiChanges:t})=>t).map(({change:t,method:r,route:n,version:a="",sunset:l=""})=>[t,(0,i.D9)(`${r} ${n}`),(0,i.FV)(a),(0,i.FV)(l)]),o=t=>t.filter((r,n)=>s.some(a=>a[n])),c=f("API changes",o(["API change","Endpoint","Version","Sunset"]),s.map(o));return s.length>8?p("API changes",c):c}function w(e){const{suppressed:s,notChecked:o}=e,{files:c}=(0,d.Y_)(e),t=n=>n.path?(0,i.D9)((0,d.$t)(n)):"",r=s.map(n=>[n.rule,t(n),B[n.suppressedBy],(0,i.FV)(n.reason.slice(0,300))]);return[p("Suppressed",f("suppressed findings",["Rule","Place","By","Reason"],r)),p("Not checked",f("places",["Place","Why"],o.map(n=>[t(n),(0,i.ju)(n.reason)]))),p("Files",f("files",["File","Kind","Why"],c.map(({path:n,kind:a,reason:l})=>[(0,i.D9)(n),a,(0,i.ju)(l)])))]}})};
