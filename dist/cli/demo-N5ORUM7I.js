var d=Object.defineProperty;var x=Object.getOwnPropertyDescriptor;var L=Object.getOwnPropertyNames;var M=Object.prototype.hasOwnProperty;var D=(t,e)=>{for(var o in e)d(t,o,{get:e[o],enumerable:!0})},$=(t,e,o,r)=>{if(e&&typeof e=="object"||typeof e=="function")for(let i of L(e))!M.call(t,i)&&i!==o&&d(t,i,{get:()=>e[i],enumerable:!(r=x(e,i))||r.enumerable});return t};var B=t=>$(d({},"__esModule",{value:!0}),t);var j={};D(j,{runDemo:()=>k});module.exports=B(j);var E=require("./chunk-EE4HVJVU.js"),G=require("./chunk-KJBJNT3Q.js"),W=require("./chunk-QQEMBP7B.js"),H=require("./chunk-CWXRLD5E.js"),Q=require("./chunk-DE5I6DWG.js"),V=require("./chunk-CLNIWXYX.js"),T=require("./chunk-4GFDIWB6.js"),Y=require("./chunk-4IQS2FZF.js"),z=require("./chunk-6B6K6766.js"),c=require("./chunk-K6TRPOJQ.js"),y=require("./chunk-K3W3RKJX.js"),J=require("./chunk-JUUIZUYV.js"),K=require("./chunk-NPCLIL2F.js"),X=require("./chunk-DXIZHX6T.js"),Z=require("./chunk-EIZVHZII.js"),F=require("./chunk-6QWEI3JG.js"),tt=require("./chunk-TBEOX6EZ.js"),et=require("./chunk-4EQB6IAS.js"),ot=require("./chunk-HUBMPG5N.js"),rt=require("./chunk-K3FGQM32.js"),it=require("./chunk-7OMVGMHX.js"),I=require("./chunk-E6BYITEN.js"),nt=require("./chunk-IQZQ6C4Y.js"),st=require("./chunk-TULLG7AM.js"),pt=require("./chunk-QHN2QPBN.js"),at=require("./chunk-GHWEAQIA.js"),ct=require("./chunk-INO5EJWK.js"),mt=require("./chunk-MJHMHCMA.js"),ut=require("./chunk-SOIM46R2.js"),lt=require("./chunk-HKOQHQIE.js"),dt=require("./chunk-A5CJ4ZKO.js"),St=require("./chunk-2PMGIFHW.js"),vt=require("./chunk-WDOAYJHQ.js"),gt=require("./chunk-X2UTV4YJ.js"),ht=require("./chunk-TA2PWHEL.js"),wt=require("./chunk-HZBDXZUV.js"),At=require("./chunk-AUEZXHEO.js"),ft=require("./chunk-QO3VQCF4.js"),bt=require("./chunk-DGJT4MOQ.js"),Ct=require("./chunk-IS3OKEA4.js"),Et=require("./chunk-HJILB44L.js"),Gt=require("./chunk-NMLLOT66.js"),Tt=require("./chunk-COTY4YKB.js"),yt=require("./chunk-TGIQ54HR.js"),Ft=require("./chunk-BP3HCEVP.js"),It=require("./chunk-LIXTUZSZ.js"),Rt=require("./chunk-K53WPVXW.js"),R=require("./chunk-LLINQM3K.js"),kt=require("./chunk-WDK47JT2.js"),Nt=require("./chunk-PQJCYCZL.js"),xt=require("./chunk-R73S5NXS.js"),Lt=require("./chunk-XJIBSQUK.js"),Mt=require("./chunk-7SU5REYU.js"),Dt=require("./chunk-LZQDRJKS.js"),$t=require("./chunk-UPRA4T4D.js"),Bt=require("./chunk-BA4DXIQI.js"),Ot=require("./chunk-IJKI3A7F.js"),Pt=require("./chunk-IW7SKZSA.js"),Ut=require("./chunk-3XHA7CMV.js"),_t=require("./chunk-5XNSQ6KL.js"),jt=require("./chunk-RLSPXRE4.js"),qt=require("./chunk-PIRHQTI4.js"),m=require("node:fs"),s=require("node:path"),S="School/Models/Foundations/Students/Student.cs",v="School/Controllers/BellsController.cs";function g(t=""){return`${t&&`using Attrify.Attributes;
`}using Microsoft.AspNetCore.Mvc;

namespace School.Controllers;

[ApiController]
[Route("api/[controller]")]
public class BellsController : ControllerBase
{
    [HttpGet]${t&&`
    ${t}`}
    public string[] GetBells() => ["08:30", "15:00"];
}
`}var A={"School/School.csproj":`<Project Sdk="Microsoft.NET.Sdk.Web">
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
`,[S]:`namespace School.Models.Foundations.Students;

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
`,[v]:g()},f='Warning = "The bells are going away."',O={[S]:A[S].replace(/}\n$/,`    public string Email { get; set; }
}
`),[v]:g(`[DeprecatedApi(${f})]`)};function P(t){const e=(0,R.addDays)(t,365);return{[v]:g(`[DeprecatedApi(${f}, Sunset = "${e}", Link = "https://example.com/bells")]`)}}var h="v1.2.3.4",U="https://example.com/students-v1",b="DATA: Give Students An Email";function k({today:t,config:e,format:o},r,i){const p=(0,c.painter)(r),u=(n,a="")=>r.stdout.write(`${p("bold",n)}

${a}`),w={mode:"proposed",base:h,pullRequest:{title:b},failOn:"error",today:t,config:e};return(0,I.withTemporaryFolder)(async n=>{const a=()=>(0,c.inRepository)(n,r,l=>(0,y.review)(l,w));if(await _(n,r.env),o!=="text")return void await i(await a());u('1. A pull request adds Email to a released model, and deprecates an endpoint. "check" says:'),await i(await a());const N=await(0,c.inRepository)(n,r,l=>(0,E.fix)(l,{...w,dryRun:!1,deprecationLink:U}));u(`
2. "fix --deprecate" moves the change into a new version, and deprecates the old one:`,(0,G.renderFixText)(N,p)),C(n,P(t)),u(`
3. The author adds a sunset date and a link. "check" says:`,(0,T.renderText)(await a(),p))})}function C(t,e){for(const[o,r]of Object.entries(e))(0,m.mkdirSync)((0,s.dirname)((0,s.join)(t,o)),{recursive:!0}),(0,m.writeFileSync)((0,s.join)(t,o),r)}async function _(t,e){const o=new F.Git(t,{...e,GIT_CONFIG_GLOBAL:(0,s.join)(t,".git","none"),GIT_CONFIG_NOSYSTEM:"1",GIT_CONFIG_COUNT:"0"}),r=async(i,p)=>{C(t,i),await o.run(["add","--all","--force"]),await o.run(["-c","user.name=Demo","-c","user.email=demo@example.com","commit","--quiet","-m",p])};await o.run(["init","--quiet","--template="]),await r(A,`RELEASES: ${h}`),await o.run(["tag",h]),await r(O,b)}
