"use strict";exports.id="demo-b5d3c4",exports.ids=["demo-b5d3c4","migration-guide-825476"],exports.modules={"./src/cli/demo.ts":((G,_,s)=>{s.d(_,{runDemo:()=>B});var I=s('external node-commonjs "node:fs"'),h=s('external node-commonjs "node:path"'),S=s("./src/base/temporary-folder.ts"),b=s("./src/commands/diff.ts"),j=s("./src/commands/review.ts"),T=s("./src/fix/fix.ts"),N=s("./src/fix/render.ts"),x=s("./src/git/process.ts"),g=s("./src/report/migration-guide.ts"),E=s("./src/report/text.ts"),M=s("./src/cli/command.ts"),o=s("./src/aspnet/dates.ts");const u="School/Models/Foundations/Students/Student.cs",l="School/Controllers/BellsController.cs";function m(d=""){return`${d&&`using Attrify.Attributes;
`}using Microsoft.AspNetCore.Mvc;

namespace School.Controllers;

[ApiController]
[Route("api/[controller]")]
public class BellsController : ControllerBase
{
    [HttpGet]${d&&`
    ${d}`}
    public string[] GetBells() => ["08:30", "15:00"];
}
`}const n={"School/School.csproj":`<Project Sdk="Microsoft.NET.Sdk.Web">
  <PropertyGroup>
    <TargetFramework>net8.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="Attrify" Version="*" />
  </ItemGroup>
</Project>
`,"School/Program.cs":`using Attrify.Extensions;
using School.Services.Foundations.Students;

var builder = WebApplication.CreateBuilder(args);
builder.Services.AddControllers();
builder.Services.AddTransient<StudentService>();
var app = builder.Build();
app.UseRouting();
app.UseDeprecatedApiMiddleware();
app.MapControllers();
app.Run();
`,[u]:`namespace School.Models.Foundations.Students;

public class Student
{
    public Guid Id { get; set; }
    public string Name { get; set; }
}
`,"School/Services/Foundations/Students/StudentService.cs":`using School.Models.Foundations.Students;

namespace School.Services.Foundations.Students;

public class StudentService
{
    public Student AddStudent(Student student)
    {
        student.Id = Guid.NewGuid();

        return student;
    }
}
`,"School/Controllers/StudentsController.cs":`using Microsoft.AspNetCore.Mvc;
using School.Models.Foundations.Students;
using School.Services.Foundations.Students;

namespace School.Controllers;

[ApiController]
[Route("api/[controller]")]
public class StudentsController(StudentService studentService) : ControllerBase
{
    [HttpPost]
    public ActionResult<Student> PostStudent(Student student) =>
        Ok(studentService.AddStudent(student));
}
`,[l]:m()},i='Warning = "The bells are going away."',t={[u]:n[u].replace(/}\n$/,`    public string Email { get; set; }
}
`),[l]:m(`[DeprecatedApi(${i})]`)};function c(d){const D=(0,o.fi)(d,365);return{[l]:m(`[DeprecatedApi(${i}, Sunset = "${D}", Link = "https://example.com/bells")]`)}}var f=s("./src/cli/terminal.ts");const p="v1.2.3.4",v="https://example.com/students-v1",O="DATA: Give Students An Email";function B({today:d,config:D,format:e},r,y){const $=(0,f.C)(r),R=(w,L="")=>r.stdout.write(`${$("bold",w)}

${L}`),W={mode:"proposed",base:p,pullRequest:{title:O},failOn:"error",today:d,config:D};return(0,S.E)(async w=>{const L=()=>(0,M.y)(w,r,U=>(0,j.N)(U,W));if(await C(w,r.env),e!=="text")return void await y(await L());R('1. A pull request adds Email to a released model, and deprecates an endpoint. "check" says:'),await y(await L());const K=await(0,M.y)(w,r,U=>(0,T.fix)(U,{...W,dryRun:!1,deprecationLink:v}));R(`
2. "fix --deprecate" moves the change into a new version, and deprecates the old one:`,(0,N.L)(K,$)),A(w,c(d)),R(`
3. The author adds a sunset date and a link. "check" says:`,(0,E.S)(await L(),$));const Y=await(0,M.y)(w,r,U=>(0,b.diff)(U,{entity:"Student",config:D}));R(`
4. "diff Student" shows what differs between the versions:`,(0,g.renderDifferenceText)(Y,$))})}function A(d,D){for(const[e,r]of Object.entries(D))(0,I.mkdirSync)((0,h.dirname)((0,h.join)(d,e)),{recursive:!0}),(0,I.writeFileSync)((0,h.join)(d,e),r)}async function C(d,D){const e=new x.TU(d,{...D,GIT_CONFIG_GLOBAL:(0,h.join)(d,".git","none"),GIT_CONFIG_NOSYSTEM:"1",GIT_CONFIG_COUNT:"0"}),r=async(y,$)=>{A(d,y),await e.run(["add","--all","--force"]),await e.run(["-c","user.name=Demo","-c","user.email=demo@example.com","commit","--quiet","-m",$])};await e.run(["init","--quiet","--template="]),await r(n,`RELEASES: ${p}`),await e.run(["tag",p]),await r(t,O)}}),"./src/fix/overview.ts":((G,_,s)=>{s.d(_,{Dc:()=>j,ZY:()=>T,bq:()=>N,c2:()=>b});var I=s("./src/base/collections.ts"),h=s("./src/base/wording.ts");const S={model:"model",service:"service type",controller:"controller",exception:"exception",test:"test type",other:"other type"};function b({before:g,after:E}){return g?E?"modified":"removed":"added"}function j(g){const E=["added","modified","removed"].flatMap(M=>{const o=g.filter(u=>b(u)===M).length;return o>0?[`${o} ${M}`]:[]});return`${(0,h.pq)(g.length,"file")}: ${(0,h.c3)(E)}`}function T({copies:g}){const E=Object.entries(S).flatMap(([u,l])=>{const m=(0,I.Am)(g.filter(n=>n.kind===u).map(({name:n})=>n)).length;return m>0?[(0,h.pq)(m,l)]:[]}),M=g.flatMap(({route:u})=>u??[]),o=M.length>0?`, and serves ${x(M)}`:"";return E.length>0?[`The next version has ${(0,h.c3)(E,E.length)}${o}.`]:[]}function N(g){const{done:E,copies:M,copySteps:o}=g;if(M.length===0)return E;const u=M.filter(i=>i.restored&&i.kind!=="test"),l=u.filter(({type:i})=>!u.some(t=>`I${t.type}`===i)),[m,n]=[x(l.map(({type:i})=>i)),x(l.map(({name:i})=>i))];return[...l.length>0?[`Restored ${m}, and moved the change to ${n}.`]:[],...T(g),...E.filter(i=>!o.includes(i))]}function x(g){return(0,h.c3)((0,I.Am)(g).map(h.aY))}}),"./src/fix/render.ts":((G,_,s)=>{s.d(_,{L:()=>E,k:()=>m});var I=s('external node-commonjs "node:buffer"'),h=s.n(I),S=s("./src/base/collections.ts"),b=s("./src/base/wording.ts"),j=s("./src/report/json.ts"),T=s("./src/report/summary.ts"),N=s("./src/fix/overview.ts");const x=3,g={compiling:"This does not compile",running:"The next version does not run",announcing:"Not all clients get the notice",retiring:"It cannot be retired"};function E(n,i,t={}){const{verbose:c=!1,savedIn:f,command:p="fix",nothingToDo:v="Nothing to repair."}=t,{done:O,copies:B,decisions:A,changes:C,left:d,alternatives:D,report:e,patch:r}=n,y=a=>c||a.length<=x+1?a.flat():[...a.slice(0,x).flat(),`\u2026 and ${a.length-x} more.`],$=(a,P)=>P.length>0?[[i("bold",a),...y(P).map(F=>`  ${(0,b.g$)(F)}`)].join(`
`)]:[],R=a=>a.map(P=>[P]),W=a=>o(a.toSorted((P,F)=>+(F.kind==="storage")-+(P.kind==="storage")),c),w=A.filter(({kind:a})=>a==="rows"),L=A.filter(({kind:a})=>a!=="rows"),K=()=>[...$("Why each type is copied",B.map(({type:a,name:P,because:F})=>[`${(0,b.aY)(a)} \u2192 ${(0,b.aY)(P)}`,...F.map(Q=>`  ${Q}`)])),...$("Files",R(C.map(a=>`${(0,N.c2)(a).padEnd(8)} ${a.path}`)))],Y=n.finished?v:"Nothing was changed.",U=C.length===0?Y:`${r?"Would change":"Changed"} ${(0,N.Dc)(C)}.`,z=f?`The full summary is in ${(0,b.g$)(f)}`:"--verbose gives the full summary.";return`${[...$(`The rows ${r?"would be":"are now"} in two tables`,o(w,c)),...$(M(n),R(D)),...$("For you to decide",o(L,c)),...$(r?"In the patch":"Done",R(c?O:(0,N.bq)(n))),...c?K():[],...$("Not finished",W(d.filter(({blocks:a})=>a))),...$("Left for you",W(d.filter(({blocks:a})=>!a))),...$(p==="fix"?"Not repaired":"What check reports",l(n).toSorted((a,P)=>+(P.severity==="error")-+(a.severity==="error")).map(a=>[`${a.severity} ${a.rule} ${(0,T.$t)(a)}`,`  ${c?(0,T.EU)(a):`${a.problem} ${a.remedy}`}`])),...$("Notes",R(e.warnings)),[...c||C.length===0?[]:[i("dim",z)],`${U} ${i(n.finished?"green":"red",u(n))}`].join(`
`)].join(`

`)}
`}function M({changes:n,left:i}){return i.some(({blocks:t})=>t==="retiring")?"Instead":n.length>0?"Instead of this repair":"Instead of a next version"}function o(n,i){return[...(0,S.$z)(n,({kind:t,message:c,snippet:f})=>JSON.stringify([t,c,f])).values()].map(t=>{const[{message:c,snippet:f}]=t,p=t.flatMap(({path:v,line:O})=>v?[(0,T.$t)({path:v,line:O})]:[]);return[c,...(f?.split(`
`)??[]).map(v=>`    ${v}`),...(i||p.length===0?p:[(0,b.c3)(p,1)]).map(v=>`  ${v}`)]})}function u({left:n,report:i}){const t=n.filter(({blocks:v})=>v),[,c]=Object.entries(g).find(([v])=>t.some(({blocks:O})=>O===v))??[];if(!c)return(0,T.Pl)(i);const[f,p]=t.length>1?[`${t.length} steps`,"are"]:["step","is"];return`${c} until the ${f} under "Not finished" ${p} done.`}function l({report:n}){return n.findings.filter(({severity:i})=>i!=="notice")}function m(n,i){const{done:t,copies:c,decisions:f,changes:p,left:v,alternatives:O,finished:B,patch:A}=n,C=A&&((0,I.isUtf8)(A)?"utf8":"base64");return(0,j.Q)({conclusion:B?"success":"failure",dryRun:A!==void 0,recovered:i,decisions:f,done:t,copies:c,files:p.map(d=>({path:d.path,status:(0,N.c2)(d)})),left:v,alternatives:O,findings:l(n).map(d=>{const{rule:D,severity:e,path:r,line:y}=d;return{rule:D,severity:e,path:r,line:y,message:(0,T.EU)(d)}}),patch:A?.toString(C),patchEncoding:C})}}),"./src/report/migration-guide.ts":((G,_,s)=>{s.d(_,{renderDifferenceText:()=>g,renderMigrationGuide:()=>E});var I=s("./src/base/wording.ts"),h=s("./src/report/client-changes.ts"),S=s("./src/report/markdown-text.ts"),b=s("./src/report/sections.ts"),j=s("./src/report/version-differences.ts");const T="The two versions have the same code.",N={added:"New",removed:"Removed",renamed:"Renamed",retyped:"Other types",changed:"Changed"};function x({notCompared:o}){return o.map(({endpoint:u,reason:l})=>`${(0,h.zY)(u)}: ${l}`)}function g(o,u){const l=c=>c?(0,h.zY)(c):"nothing",m=o.routes.map(({before:c,after:f,sunset:p})=>`${l(c)} \u2192 ${l(f)}${p?`, sunset ${p}`:""}`),n=(c,f)=>f.length>0?[[u("bold",c),...f.map(p=>`  ${(0,I.g$)(p)}`)].join(`
`)]:[],i=(0,j.Ze)([o],!0).slice((0,j.Mc)(o).length>0?1:0),t=[...(0,j.Mc)(o).length>0?[]:[T],...i.map(c=>c.replace(/^ {2}/,""))];return`${[...n(`${(0,I.g$)(o.entity)} ${o.from} \u2192 ${o.to}`,t),...n("Routes",m),...n("What changed for clients",(0,h.F2)(o.clientChanges)),...n("Not compared in full",x(o))].join(`

`)}
`}function E(o){const{entity:u,from:l,to:m,routes:n,clientChanges:i}=o,t=(e,...r)=>r.some(Boolean)?[`## ${e}`,...r.filter(Boolean)]:[],c=e=>e?(0,S.ju)((0,h.zY)(e)):"",f=n.map(({before:e,after:r,sunset:y})=>[c(e),c(r),[!e&&"New",!r&&"Removed",y&&`${l} ends on ${y}`].filter(Boolean).join(". ")]),p=(0,j.jP)(o.types.filter(({isPublic:e})=>e)),v=p.filter(({name:e,earlierName:r})=>r&&!/Controller(?:V\d+)?$/.test(e)),O=e=>v.filter(r=>r.role===e).flatMap(r=>M(r,o)),A=p.filter(({role:e,earlierName:r})=>e==="exception"||!r).map(({change:e,name:r,earlierName:y=""})=>[e==="added"?"":(0,S.D9)(y||r),e==="removed"?"":(0,S.D9)(r),e==="copied"?"":e==="removed"?`Not in ${m}`:N[e]]),C=e=>e.length>0?(0,S.Qj)([l,m,"Note"],e):"",d=(0,j.Mc)(o,1/0),D=d.flatMap(e=>[(0,S.ju)(e.sentence),...e.diffs.length>0?[(0,S.dI)("diff",(0,j.NI)(e,1/0).join(`
`))]:[]]);return`${[`# Moving from ${(0,S.FV)(u)} ${l} to ${m}`,...d.length>0?[]:[T],...t("Routes",C(f)),...t("Requests and responses",(0,b.WK)([(0,h.k6)(i)],1/0),x(o).map(e=>`- Not compared in full: ${(0,S.ju)(e)}`).join(`
`)),...t("Fields",...O("model")),...t("Methods",...O("service"),...O("other")),...t("Exceptions and other types",C(A)),...t("What differs in the code",...D)].join(`

`)}
`}function M(o,{from:u,to:l}){const m=t=>t?(0,S.D9)(t):"",n=[...o.members.filter(({isPublic:t})=>t).map(t=>[m(t.before),m(t.after),N[t.change]]),...o.copiedMembers.map(({before:t,after:c})=>[m(t),m(c),""])],i=[...new Set([o.earlierName??"",o.name])].map(I.aY).join(" \u2192 ");return n.length>0?[`### ${(0,S.ju)(i)}`,(0,S.Qj)([u,l,"Note"],n)]:[]}})};
