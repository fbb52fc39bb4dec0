// A web application with OData, whose table and columns have other names than its model and properties.
// File: Harbour/Models/Boats/Boat.cs
namespace Harbour.Models.Boats;

public class Boat
{
    public int Id { get; set; }
    public string Name { get; set; }
    public int Length { get; set; }
    public string Order { get; set; }
}
// File: Harbour/Brokers/HarbourContext.cs
using Harbour.Models.Boats;
using Microsoft.EntityFrameworkCore;

namespace Harbour.Brokers;

public class HarbourContext(DbContextOptions<HarbourContext> options) : DbContext(options)
{
    public DbSet<Boat> Boats { get; set; }

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<Boat>(entity =>
        {
            entity.ToTable("moored_boats");
            entity.Property(boat => boat.Name).HasColumnName("boat_name");
        });
    }
}
// File: Harbour/Services/Boats/IBoatService.cs
using Harbour.Models.Boats;

namespace Harbour.Services.Boats;

public interface IBoatService
{
    Boat AddBoat(Boat boat);
    IQueryable<Boat> RetrieveAllBoats();
}
// File: Harbour/Services/Boats/BoatService.cs
using Harbour.Brokers;
using Harbour.Models.Boats;

namespace Harbour.Services.Boats;

public class BoatService(HarbourContext context) : IBoatService
{
    public Boat AddBoat(Boat boat)
    {
        context.Boats.Add(boat);
        context.SaveChanges();

        return boat;
    }

    public IQueryable<Boat> RetrieveAllBoats() => context.Boats;
}
// File: Harbour/Controllers/BoatsController.cs
using Harbour.Models.Boats;
using Harbour.Services.Boats;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OData.Query;

namespace Harbour.Controllers;

[ApiController]
[Route("api/[controller]")]
public class BoatsController(IBoatService boatService) : ControllerBase
{
    [HttpGet]
    [EnableQuery]
    public IQueryable<Boat> Get() => boatService.RetrieveAllBoats();

    [HttpPost]
    public Boat Post([FromBody] Boat boat) => boatService.AddBoat(boat);
}
// File: Harbour/Program.cs
using Harbour.Brokers;
using Harbour.Models.Boats;
using Harbour.Services.Boats;
using Microsoft.AspNetCore.OData;
using Microsoft.EntityFrameworkCore;
using Microsoft.OData.ModelBuilder;

var edm = new ODataConventionModelBuilder();
edm.EntitySet<Boat>("Boats");

var builder = WebApplication.CreateBuilder(args);

builder.Services.AddControllers()
    .AddOData(options => options.Select().Filter().OrderBy().AddRouteComponents("odata", edm.GetEdmModel()));

builder.Services.AddDbContext<HarbourContext>(options => options.UseSqlite(builder.Configuration["Database"]));
builder.Services.AddScoped<IBoatService, BoatService>();

var app = builder.Build();

using (IServiceScope scope = app.Services.CreateScope())
    scope.ServiceProvider.GetRequiredService<HarbourContext>().Database.Migrate();

app.MapControllers();
app.Run();
// File: Harbour.Tests/Services/Boats/BoatServiceTests.cs
using Harbour.Brokers;
using Harbour.Models.Boats;
using Harbour.Services.Boats;
using Microsoft.EntityFrameworkCore;
using Xunit;

namespace Harbour.Tests.Services.Boats;

public class BoatServiceTests
{
    [Fact]
    public void ShouldRetrieveAddedBoat()
    {
        var options = new DbContextOptionsBuilder<HarbourContext>().UseSqlite("Data Source=:memory:").Options;
        using var context = new HarbourContext(options);
        context.Database.OpenConnection();
        context.Database.EnsureCreated();
        var service = new BoatService(context);

        service.AddBoat(new Boat { Name = "Tern" });

        Assert.Equal("Tern", service.RetrieveAllBoats().Single().Name);
    }
}
