var a=Object.defineProperty;var p=Object.getOwnPropertyDescriptor;var A=Object.getOwnPropertyNames;var O=Object.prototype.hasOwnProperty;var v=(e,n)=>{for(var t in n)a(e,t,{get:n[t],enumerable:!0})},y=(e,n,t,s)=>{if(n&&typeof n=="object"||typeof n=="function")for(let i of A(n))!O.call(e,i)&&i!==t&&a(e,i,{get:()=>n[i],enumerable:!(s=p(n,i))||s.enumerable});return e};var M=e=>y(a({},"__esModule",{value:!0}),e);var k={};v(k,{FIX_COMMAND:()=>w,suggestAbove:()=>d,suggestReplacing:()=>u});module.exports=M(k);var x=require("./chunk-BA4DXIQI.js"),f=require("./chunk-5XNSQ6KL.js"),w="standard-versioning fix",I=new WeakMap;function b(e,n){const t=(0,f.cached)(I,e,()=>new Map);return(0,f.cached)(t,n,async()=>{const s=await e.text(n);return{text:s,lineAt:(0,x.lineFinder)(s)}})}async function u(e,n,{start:t,end:s},i){const{text:r,lineAt:c}=await b(e.whole,n),o=t>0?r.lastIndexOf(`
`,t-1)+1:0,l=r.includes(`
`,s)?r.indexOf(`
`,s):r.length,g=m=>m.replace(/\r(?=\n|$)/g,"");return{path:n,line:c(o),endLine:c(l),original:g(r.slice(o,l)),replacement:g(r.slice(o,t)+i+r.slice(s,l))}}async function d(e,n,t,s){const i=(await e.whole.text(n)).slice(0,t.start),r=i.slice(i.lastIndexOf(`
`)+1),c=r.trim()?" ":`
${r}`,o={start:t.start,end:t.start};return u(e,n,o,s.replaceAll(`
`,c)+c)}
