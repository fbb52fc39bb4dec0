"use strict";exports.id="demo-b5d3c4",exports.ids=["demo-b5d3c4","render-c729fd"],exports.modules={"./src/cli/demo.ts":((L,b,t)=>{t.d(b,{runDemo:()=>I});var x=t('external node-commonjs "node:fs"'),C=t('external node-commonjs "node:path"'),S=t("./src/base/temporary-folder.ts"),P=t("./src/commands/review.ts"),f=t("./src/fix/fix.ts"),R=t("./src/fix/render.ts"),G=t("./src/git/process.ts"),T=t("./src/report/text.ts"),y=t("./src/cli/command.ts"),N=t("./src/aspnet/dates.ts");const M="School/Models/Foundations/Students/Student.cs",n="School/Controllers/BellsController.cs";function i(s=""){return`${s&&`using Attrify.Attributes;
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
`}const l={"School/School.csproj":`<Project Sdk="Microsoft.NET.Sdk.Web">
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
`,[M]:`namespace School.Models.Foundations.Students;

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
`,[n]:i()},d='Warning = "The bells are going away."',p={[M]:l[M].replace(/}\n$/,`    public string Email { get; set; }
}
`),[n]:i(`[DeprecatedApi(${d})]`)};function c(s){const e=(0,N.fi)(s,365);return{[n]:i(`[DeprecatedApi(${d}, Sunset = "${e}", Link = "https://example.com/bells")]`)}}var u=t("./src/cli/terminal.ts");const m="v1.2.3.4",a="https://example.com/students-v1",v="DATA: Give Students An Email";function I({today:s,config:e,format:o},r,g){const h=(0,u.C)(r),D=(A,O="")=>r.stdout.write(`${h("bold",A)}

${O}`),F={mode:"proposed",base:m,pullRequest:{title:v},failOn:"error",today:s,config:e};return(0,S.E)(async A=>{const O=()=>(0,y.y)(A,r,j=>(0,P.N)(j,F));if(await $(A,r.env),o!=="text")return void await g(await O());D('1. A pull request adds Email to a released model, and deprecates an endpoint. "check" says:'),await g(await O());const U=await(0,y.y)(A,r,j=>(0,f.fix)(j,{...F,dryRun:!1,deprecationLink:a}));D(`
2. "fix --deprecate" moves the change into a new version, and deprecates the old one:`,(0,R.renderFixText)(U,h)),E(A,c(s)),D(`
3. The author adds a sunset date and a link. "check" says:`,(0,T.S)(await O(),h))})}function E(s,e){for(const[o,r]of Object.entries(e))(0,x.mkdirSync)((0,C.dirname)((0,C.join)(s,o)),{recursive:!0}),(0,x.writeFileSync)((0,C.join)(s,o),r)}async function $(s,e){const o=new G.TU(s,{...e,GIT_CONFIG_GLOBAL:(0,C.join)(s,".git","none"),GIT_CONFIG_NOSYSTEM:"1",GIT_CONFIG_COUNT:"0"}),r=async(g,h)=>{E(s,g),await o.run(["add","--all","--force"]),await o.run(["-c","user.name=Demo","-c","user.email=demo@example.com","commit","--quiet","-m",h])};await o.run(["init","--quiet","--template="]),await r(l,`RELEASES: ${m}`),await o.run(["tag",m]),await r(p,v)}}),"./src/fix/render.ts":((L,b,t)=>{t.r(b),t.d(b,{renderFixJson:()=>M,renderFixText:()=>N});var x=t('external node-commonjs "node:buffer"'),C=t.n(x),S=t("./src/base/wording.ts"),P=t("./src/report/json.ts"),f=t("./src/report/summary.ts");const R={added:"adds",modified:"changes",removed:"removes"};function G({left:n,report:i}){const l=c=>n.filter(u=>u.blocks===c).length,d=c=>`until the ${c>1?`${c} steps`:"step"} under "Not finished" ${c>1?"are":"is"} done.`,p=l("compiling")+l("running");return p===0?(0,f.Pl)(i):`${l("compiling")>0?"This does not compile":"Your change does not run"} ${d(p)}`}function T({before:n,after:i}){return n?i?"modified":"removed":"added"}function y({report:n}){return n.findings.filter(({severity:i})=>i!=="notice")}function N(n,i){const{done:l,changes:d,left:p,alternatives:c,report:u,patch:m}=n,a=(e,o)=>o.length>0?[[i("bold",e),...o.map(r=>`  ${(0,S.g$)(r)}`)].join(`
`)]:[],v=["added","modified","removed"].flatMap(e=>{const o=d.filter(r=>T(r)===e).length;return o>0?[`${R[e]} ${(0,S.pq)(o,"file")}`]:[]}),I=[`This repair ${(0,S.c3)(v)}.`,...c.map(e=>`  Instead: ${(0,S.g$)(e)}`)],E=d.length===0?"Nothing to repair.":`${m?"Would change":"Changed"} ${(0,S.pq)(d.length,"file")}.`,$=e=>e.flatMap(({kind:o,message:r,path:g,line:h,snippet:D})=>[`${o}: ${r}`,...(D?.split(`
`)??[]).map(F=>`    ${F}`),...g?[`  ${(0,f.$t)({path:g,line:h})}`]:[]]);return`${[...d.length>0?[I.join(`
`)]:[],...a(m?"In the patch":"Done",l),...a("Files",d.map(e=>`${T(e).padEnd(8)} ${e.path}`)),...a("Not finished",$(p.filter(({blocks:e})=>e))),...a("Left for you",$(p.filter(({blocks:e})=>!e))),...a("Not repaired",y(n).flatMap(e=>[`${e.severity} ${e.rule} ${(0,f.$t)(e)}`,`  ${(0,f.EU)(e)}`])),...a("Notes",u.warnings),`${E} ${i(n.finished?"green":"red",G(n))}`].join(`

`)}
`}function M(n){const{done:i,changes:l,left:d,alternatives:p,finished:c,patch:u}=n,m=u&&((0,x.isUtf8)(u)?"utf8":"base64");return(0,P.Q)({conclusion:c?"success":"failure",dryRun:u!==void 0,done:i,files:l.map(a=>({path:a.path,status:T(a)})),left:d,alternatives:p,findings:y(n).map(a=>{const{rule:v,severity:I,path:E,line:$}=a;return{rule:v,severity:I,path:E,line:$,message:(0,f.EU)(a)}}),patch:u?.toString(m),patchEncoding:m})}})};
