var u=Object.defineProperty;var y=Object.getOwnPropertyDescriptor;var T=Object.getOwnPropertyNames;var k=Object.prototype.hasOwnProperty;var w=(n,e)=>{for(var r in e)u(n,r,{get:e[r],enumerable:!0})},F=(n,e,r,s)=>{if(e&&typeof e=="object"||typeof e=="function")for(let o of T(e))!k.call(n,o)&&o!==r&&u(n,o,{get:()=>e[o],enumerable:!(s=y(e,o))||s.enumerable});return n};var j=n=>F(u({},"__esModule",{value:!0}),n);var x={};w(x,{findingBody:()=>g,findingTitle:()=>$,suggestionLines:()=>p});module.exports=j(x);var m=require("./chunk-6B6K6766.js"),l=require("./chunk-NPCLIL2F.js"),v={error:"\u274C",warning:"\u26A0\uFE0F",notice:"\u2139\uFE0F"},f=30;function $({severity:n,rule:e}){return`${v[n]} **[${e}](${(0,l.ruleUrl)(e)})**`}function p({original:n,replacement:e}){const[r,s]=[n.split(`
`),e.split(`
`)],o=(t,i)=>i.includes(t),c=r.filter(t=>!o(t,s)).map(t=>`-${t}`),d=Math.max(0,s.findIndex(t=>!o(t,r))),a=s.map(t=>`${o(t,r)?" ":"+"}${t}`);return[...a.slice(0,d),...c,...a.slice(d)]}function g(n,e,r){const{suggestion:s,snippet:o,more:c=[]}=n,[d,...a]=(0,l.choicesWithCommand)(n,r).map(m.markdownMessage),t=c.slice(0,f).map(({problem:i,remedy:h})=>`- ${(0,m.markdownMessage)(`${i} ${h}`)}`);return c.length>f&&t.push(`- and ${c.length-f} more`),[`${(0,m.markdownMessage)(n.problem)}\\
**To do:** ${d}`,s&&e==="suggestion"&&(0,m.markdownBlock)("suggestion",s.replacement),s&&e==="diff"&&(0,m.markdownBlock)("diff",p(s).join(`
`)),o&&!n.remedy.includes(o)&&(0,m.markdownBlock)("csharp",o),a.length>0&&`**Or instead:**

${a.map(i=>`- ${i}`).join(`
`)}`,t.length>0&&`<details><summary>The other ${c.length}</summary>

${t.join(`
`)}

</details>`].filter(i=>typeof i=="string"&&i!=="")}
