// A web application in The Standard's layout, at V0. Its database lasts as long as the process.
// File: School/Models/Students/Student.cs
namespace School.Models.Students;

public class Student
{
    public int Id { get; set; }
    public string Name { get; set; }
}
// File: School/Models/Students/Exceptions/InvalidStudentException.cs
namespace School.Models.Students.Exceptions;

public class InvalidStudentException(string message) : Exception(message)
{
}
// File: School/Brokers/StorageBroker.cs
using Microsoft.EntityFrameworkCore;

namespace School.Brokers;

public partial class StorageBroker(DbContextOptions<StorageBroker> options) : DbContext(options)
{
}
// File: School/Brokers/StorageBroker.Students.cs
using Microsoft.EntityFrameworkCore;
using School.Models.Students;

namespace School.Brokers;

public partial class StorageBroker
{
    public DbSet<Student> Students { get; set; }

    public Student InsertStudent(Student student)
    {
        Add(student);
        SaveChanges();

        return student;
    }

    public List<Student> SelectAllStudents() => Students.ToList();
}
// File: School/Services/Students/IStudentService.cs
using School.Models.Students;

namespace School.Services.Students;

public interface IStudentService
{
    Student AddStudent(Student student);
    List<Student> RetrieveAllStudents();
}
// File: School/Services/Students/StudentService.cs
using School.Brokers;
using School.Models.Students;
using School.Models.Students.Exceptions;

namespace School.Services.Students;

public class StudentService(StorageBroker storageBroker) : IStudentService
{
    public Student AddStudent(Student student)
    {
        ValidateStudent(student);

        return storageBroker.InsertStudent(student);
    }

    public List<Student> RetrieveAllStudents() =>
        storageBroker.SelectAllStudents().Skip(1).ToList();

    private static void ValidateStudent(Student student)
    {
        if (string.IsNullOrEmpty(student.Name))
            throw new InvalidStudentException("A name is required.");
    }
}
// File: School/Controllers/StudentsController.cs
using Microsoft.AspNetCore.Mvc;
using School.Models.Students;
using School.Models.Students.Exceptions;
using School.Services.Students;

namespace School.Controllers;

[ApiController]
[Route("api/[controller]")]
public class StudentsController(IStudentService studentService) : ControllerBase
{
    [HttpGet]
    public List<Student> Get() => studentService.RetrieveAllStudents();

    [HttpPost]
    public ActionResult<Student> Post(Student student)
    {
        try
        {
            return studentService.AddStudent(student);
        }
        catch (InvalidStudentException exception)
        {
            return BadRequest(exception.Message);
        }
    }
}
// File: School/Program.cs
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using School.Brokers;
using School.Services.Students;

var connection = new SqliteConnection("Data Source=:memory:");
connection.Open();

var builder = WebApplication.CreateBuilder(args);
builder.Services.AddControllers();
builder.Services.AddDbContext<StorageBroker>(options => options.UseSqlite(connection));
builder.Services.AddScoped<IStudentService, StudentService>();

var app = builder.Build();

using (IServiceScope scope = app.Services.CreateScope())
    scope.ServiceProvider.GetRequiredService<StorageBroker>().Database.EnsureCreated();

app.MapControllers();
app.Run();
