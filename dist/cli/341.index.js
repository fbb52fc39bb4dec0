"use strict";exports.id=341,exports.ids=[341,611],exports.modules={7341:((b,F,e)=>{e.d(F,{runDemo:()=>x});var C=e(3024),T=e(6760),m=e(9863),R=e(3694),f=e(9640),G=e(3611),N=e(4845),M=e(5655),y=e(2620),L=e(778);const I="School/Models/Foundations/Students/Student.cs",n="School/Controllers/BellsController.cs";function r(s=""){return`${s&&`using Attrify.Attributes;
`}using Microsoft.AspNetCore.Mvc;

namespace School.Controllers;

[ApiController]
[Route("api/[controller]")]
public class BellsController : ControllerBase
{
    [HttpGet]${s&&`
    ${s}`}
    public string[] GetBells() => ["08:30", "15:00"];
}
`}const c={"School/School.csproj":`<Project Sdk="Microsoft.NET.Sdk.Web">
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
`,[I]:`namespace School.Models.Foundations.Students;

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
`,[n]:r()},d='Warning = "The bells are going away."',p={[I]:c[I].replace(/}\n$/,`    public string Email { get; set; }
}
`),[n]:r(`[DeprecatedApi(${d})]`)};function l(s){const t=(0,L.fi)(s,365);return{[n]:r(`[DeprecatedApi(${d}, Sunset = "${t}", Link = "https://example.com/bells")]`)}}var u=e(1028);const S="v1.2.3.4",a="https://example.com/students-v1",v="DATA: Give Students An Email";function x({today:s,config:t,format:o},i,g){const h=(0,u.C)(i),D=(A,O="")=>i.stdout.write(`${h("bold",A)}

${O}`),P={mode:"proposed",base:S,pullRequest:{title:v},failOn:"error",today:s,config:t};return(0,m.E)(async A=>{const O=()=>(0,y.y)(A,i,U=>(0,R.N)(U,P));if(await $(A,i.env),o!=="text")return void await g(await O());D('1. A pull request adds Email to a released model, and deprecates an endpoint. "check" says:'),await g(await O());const B=await(0,y.y)(A,i,U=>(0,f.fix)(U,{...P,dryRun:!1,deprecationLink:a}));D(`
2. "fix --deprecate" moves the change into a new version, and deprecates the old one:`,(0,G.renderFixText)(B,h)),E(A,l(s)),D(`
3. The author adds a sunset date and a link. "check" says:`,(0,M.S)(await O(),h))})}function E(s,t){for(const[o,i]of Object.entries(t))(0,C.mkdirSync)((0,T.dirname)((0,T.join)(s,o)),{recursive:!0}),(0,C.writeFileSync)((0,T.join)(s,o),i)}async function $(s,t){const o=new N.TU(s,{...t,GIT_CONFIG_GLOBAL:(0,T.join)(s,".git","none"),GIT_CONFIG_NOSYSTEM:"1",GIT_CONFIG_COUNT:"0"}),i=async(g,h)=>{E(s,g),await o.run(["add","--all","--force"]),await o.run(["-c","user.name=Demo","-c","user.email=demo@example.com","commit","--quiet","-m",h])};await o.run(["init","--quiet","--template="]),await i(c,`RELEASES: ${S}`),await o.run(["tag",S]),await i(p,v)}}),3611:((b,F,e)=>{e.r(F),e.d(F,{renderFixJson:()=>I,renderFixText:()=>L});var C=e(4573),T=e.n(C),m=e(697),R=e(2794),f=e(7994);const G={added:"adds",modified:"changes",removed:"removes"};function N({left:n,report:r}){const c=l=>n.filter(u=>u.blocks===l).length,d=l=>`until the ${l>1?`${l} steps`:"step"} under "Not finished" ${l>1?"are":"is"} done.`,p=c("compiling")+c("running");return p===0?(0,f.Pl)(r):`${c("compiling")>0?"This does not compile":"Your change does not run"} ${d(p)}`}function M({before:n,after:r}){return n?r?"modified":"removed":"added"}function y({report:n}){return n.findings.filter(({severity:r})=>r!=="notice")}function L(n,r){const{done:c,changes:d,left:p,alternatives:l,report:u,patch:S}=n,a=(t,o)=>o.length>0?[[r("bold",t),...o.map(i=>`  ${(0,m.g$)(i)}`)].join(`
`)]:[],v=["added","modified","removed"].flatMap(t=>{const o=d.filter(i=>M(i)===t).length;return o>0?[`${G[t]} ${(0,m.pq)(o,"file")}`]:[]}),x=[`This repair ${(0,m.c3)(v)}.`,...l.map(t=>`  Instead: ${(0,m.g$)(t)}`)],E=d.length===0?"Nothing to repair.":`${S?"Would change":"Changed"} ${(0,m.pq)(d.length,"file")}.`,$=t=>t.flatMap(({kind:o,message:i,path:g,line:h,snippet:D})=>[`${o}: ${i}`,...(D?.split(`
`)??[]).map(P=>`    ${P}`),...g?[`  ${(0,f.$t)({path:g,line:h})}`]:[]]);return`${[...d.length>0?[x.join(`
`)]:[],...a(S?"In the patch":"Done",c),...a("Files",d.map(t=>`${M(t).padEnd(8)} ${t.path}`)),...a("Not finished",$(p.filter(({blocks:t})=>t))),...a("Left for you",$(p.filter(({blocks:t})=>!t))),...a("Not repaired",y(n).flatMap(t=>[`${t.severity} ${t.rule} ${(0,f.$t)(t)}`,`  ${(0,f.EU)(t)}`])),...a("Notes",u.warnings),`${E} ${r(n.finished?"green":"red",N(n))}`].join(`

`)}
`}function I(n){const{done:r,changes:c,left:d,alternatives:p,finished:l,patch:u}=n,S=u&&((0,C.isUtf8)(u)?"utf8":"base64");return(0,R.Q)({conclusion:l?"success":"failure",dryRun:u!==void 0,done:r,files:c.map(a=>({path:a.path,status:M(a)})),left:d,alternatives:p,findings:y(n).map(a=>{const{rule:v,severity:x,path:E,line:$}=a;return{rule:v,severity:x,path:E,line:$,message:(0,f.EU)(a)}}),patch:u?.toString(S),patchEncoding:S})}})};
