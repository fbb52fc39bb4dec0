"use strict";exports.id="sunsets-c24db9",exports.ids=["sunsets-c24db9"],exports.modules={"./src/report/sunsets.ts":((m,d,s)=>{s.d(d,{f:()=>_,renderSunsets:()=>p});var e=s("./src/base/wording.ts"),i=s("./src/report/client-changes.ts"),o=s("./src/report/markdown-text.ts"),u=s("./src/report/sections.ts");const _=30,E=1e5;function $({date:t,days:n,version:r,endpoints:c}){const a=n>0?`in ${(0,e.pq)(n,"day")}`:n<0?`${(0,e.pq)(-n,"day")} ago`:"today",h=r?`run ${(0,e.aY)(`standard-versioning retire ${r}`)}`:`remove ${c.length>1?"them":"it"} by hand, since no whole version ends`;return[n>0?`${t}, ${a}`:`**${t}, ${a}**`,(0,o.ju)((0,e.c3)(c.map(i.zY))),(0,o.ju)(`${n>0?"From that day":"Now"}, ${h}`)]}function p(t){if(t.length===0)return`No sunset has passed, and none comes in the next ${_} days.
`;const n=`### Sunsets

${(0,o.Qj)(["Date","Endpoints","To do"],[])}
`,r=t.map($).map(o.Kw);return`${(0,u.WK)([{opening:n,entries:r,separator:`
`,noun:"sunsets"}],E)}
`}})};
