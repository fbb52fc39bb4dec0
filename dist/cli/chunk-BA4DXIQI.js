var l=Object.defineProperty;var c=Object.getOwnPropertyDescriptor;var d=Object.getOwnPropertyNames;var p=Object.prototype.hasOwnProperty;var h=(t,e)=>{for(var n in e)l(t,n,{get:e[n],enumerable:!0})},O=(t,e,n,i)=>{if(e&&typeof e=="object"||typeof e=="function")for(let r of d(e))!p.call(t,r)&&r!==n&&l(t,r,{get:()=>e[r],enumerable:!(i=c(e,r))||i.enumerable});return t};var x=t=>O(l({},"__esModule",{value:!0}),t);var a={};h(a,{countUpTo:()=>f,lineAt:()=>u,lineFinder:()=>s,splitLines:()=>o});module.exports=x(a);function o(t){return t.split(/\r?\n/)}function u(t,e){let n=1;for(let i=t.indexOf(`
`);i>=0&&i<e;i=t.indexOf(`
`,i+1))n++;return n}function f(t,e){let n=0;for(let i=t.length;n<i;){const r=n+i>>1;(t[r]??1/0)<=e?n=r+1:i=r}return n}function s(t){const e=[0];for(let n=t.indexOf(`
`);n>=0;n=t.indexOf(`
`,n+1))e.push(n+1);return n=>f(e,n)}
