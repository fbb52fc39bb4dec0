// A web application in The Standard's layout: a partial storage broker, a foreign key, a worker and a second context.
// File: Depot/Models/Foundations/Crates/Crate.cs
using System.Text.Json.Serialization;
using Depot.Models.Foundations.Shelves;

namespace Depot.Models.Foundations.Crates;

public class Crate
{
    public int Id { get; set; }
    public string Label { get; set; }
    public bool IsShipped { get; set; }
    public int ShelfId { get; set; }

    [JsonIgnore]
    public Shelf Shelf { get; set; }
}
// File: Depot/Models/Foundations/Crates/Exceptions/InvalidCrateException.cs
namespace Depot.Models.Foundations.Crates.Exceptions;

public class InvalidCrateException(string message) : Exception(message);
// File: Depot/Models/Foundations/Shelves/Shelf.cs
using System.Text.Json.Serialization;
using Depot.Models.Foundations.Crates;

namespace Depot.Models.Foundations.Shelves;

public class Shelf
{
    public int Id { get; set; }
    public string Aisle { get; set; }

    [JsonIgnore]
    public List<Crate> Crates { get; set; }
}
// File: Depot/Models/Foundations/Visits/Visit.cs
namespace Depot.Models.Foundations.Visits;

public class Visit
{
    public int Id { get; set; }
}
// File: Depot/Brokers/Audits/AuditBroker.cs
using Depot.Models.Foundations.Visits;
using Microsoft.EntityFrameworkCore;

namespace Depot.Brokers.Audits;

public class AuditBroker(DbContextOptions<AuditBroker> options) : DbContext(options)
{
    public DbSet<Visit> Visits { get; set; }
}
// File: Depot/Brokers/Storages/IStorageBroker.cs
using Depot.Models.Foundations.Shelves;

namespace Depot.Brokers.Storages;

public partial interface IStorageBroker
{
    Shelf InsertShelf(Shelf shelf);
    IQueryable<Shelf> SelectAllShelves();
}
// File: Depot/Brokers/Storages/IStorageBroker.Crates.cs
using Depot.Models.Foundations.Crates;

namespace Depot.Brokers.Storages;

public partial interface IStorageBroker
{
    Crate InsertCrate(Crate crate);
    IQueryable<Crate> SelectAllCrates();
    Crate UpdateCrate(Crate crate);
}
// File: Depot/Brokers/Storages/StorageBroker.cs
using Depot.Models.Foundations.Shelves;
using Microsoft.EntityFrameworkCore;

namespace Depot.Brokers.Storages;

public partial class StorageBroker(DbContextOptions<StorageBroker> options) : DbContext(options), IStorageBroker
{
    public DbSet<Shelf> Shelves { get; set; }

    public Shelf InsertShelf(Shelf shelf) => Save(shelf, EntityState.Added);

    public IQueryable<Shelf> SelectAllShelves() => Shelves;

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        AddCrateConfigurations(modelBuilder);
    }

    private T Save<T>(T row, EntityState state)
    {
        Entry(row).State = state;
        SaveChanges();

        return row;
    }
}
// File: Depot/Brokers/Storages/StorageBroker.Crates.cs
using Depot.Models.Foundations.Crates;
using Microsoft.EntityFrameworkCore;

namespace Depot.Brokers.Storages;

public partial class StorageBroker
{
    public DbSet<Crate> Crates { get; set; }

    public Crate InsertCrate(Crate crate) => Save(crate, EntityState.Added);

    public IQueryable<Crate> SelectAllCrates() => Crates;

    public Crate UpdateCrate(Crate crate) => Save(crate, EntityState.Modified);

    private static void AddCrateConfigurations(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<Crate>().HasIndex(crate => crate.Label).IsUnique().HasDatabaseName("OneCratePerLabel");

        modelBuilder.Entity<Crate>()
            .HasOne(crate => crate.Shelf)
            .WithMany(shelf => shelf.Crates)
            .HasForeignKey(crate => crate.ShelfId)
            .OnDelete(DeleteBehavior.NoAction);
    }
}
// File: Depot/Services/Foundations/Crates/ICrateService.cs
using Depot.Models.Foundations.Crates;

namespace Depot.Services.Foundations.Crates;

public interface ICrateService
{
    Crate AddCrate(Crate crate);
    IQueryable<Crate> RetrieveAllCrates();
    Crate ModifyCrate(Crate crate);
}
// File: Depot/Services/Foundations/Crates/CrateService.cs
using Depot.Brokers.Storages;
using Depot.Models.Foundations.Crates;
using Depot.Models.Foundations.Crates.Exceptions;

namespace Depot.Services.Foundations.Crates;

public class CrateService(IStorageBroker storageBroker) : ICrateService
{
    public Crate AddCrate(Crate crate)
    {
        if (string.IsNullOrEmpty(crate.Label))
            throw new InvalidCrateException("A crate needs a label.");

        return storageBroker.InsertCrate(crate);
    }

    public IQueryable<Crate> RetrieveAllCrates() => storageBroker.SelectAllCrates();

    public Crate ModifyCrate(Crate crate) => storageBroker.UpdateCrate(crate);
}
// File: Depot/Services/Foundations/Shelves/ShelfService.cs
using Depot.Brokers.Storages;
using Depot.Models.Foundations.Shelves;

namespace Depot.Services.Foundations.Shelves;

public class ShelfService(IStorageBroker storageBroker)
{
    public Shelf AddShelf(Shelf shelf) => storageBroker.InsertShelf(shelf);

    public IQueryable<Shelf> RetrieveAllShelves() => storageBroker.SelectAllShelves();
}
// File: Depot/Controllers/CratesController.cs
using Depot.Models.Foundations.Crates;
using Depot.Models.Foundations.Crates.Exceptions;
using Depot.Services.Foundations.Crates;
using Microsoft.AspNetCore.Mvc;

namespace Depot.Controllers;

[ApiController]
[Route("api/[controller]")]
public class CratesController(ICrateService crateService) : ControllerBase
{
    [HttpGet]
    public IEnumerable<Crate> GetAll() => crateService.RetrieveAllCrates().OrderBy(crate => crate.Id);

    [HttpPost]
    public ActionResult<Crate> Post(Crate crate)
    {
        try
        {
            return crateService.AddCrate(crate);
        }
        catch (InvalidCrateException exception)
        {
            return BadRequest(exception.Message);
        }
    }
}
// File: Depot/Controllers/ShelvesController.cs
using Depot.Models.Foundations.Shelves;
using Depot.Services.Foundations.Shelves;
using Microsoft.AspNetCore.Mvc;

namespace Depot.Controllers;

[ApiController]
[Route("api/[controller]")]
public class ShelvesController(ShelfService shelfService) : ControllerBase
{
    [HttpGet("loads")]
    public IEnumerable<string> GetLoads() =>
        shelfService.RetrieveAllShelves().Select(shelf => $"{shelf.Aisle}: {shelf.Crates.Count}");

    [HttpPost]
    public Shelf Post(Shelf shelf) => shelfService.AddShelf(shelf);
}
// File: Depot/Workers/ShippingWorker.cs
using Depot.Services.Foundations.Crates;

namespace Depot.Workers;

public class ShippingWorker(IServiceScopeFactory scopes) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stopping)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(100));

        while (await timer.WaitForNextTickAsync(stopping))
        {
            using IServiceScope scope = scopes.CreateScope();
            var crateService = scope.ServiceProvider.GetRequiredService<ICrateService>();

            foreach (var crate in crateService.RetrieveAllCrates().Where(crate => !crate.IsShipped).ToList())
            {
                crate.IsShipped = true;
                crateService.ModifyCrate(crate);
            }
        }
    }
}
// File: Depot/Program.cs
using Depot.Brokers.Audits;
using Depot.Brokers.Storages;
using Depot.Services.Foundations.Crates;
using Depot.Services.Foundations.Shelves;
using Depot.Workers;
using Microsoft.EntityFrameworkCore;

var builder = WebApplication.CreateBuilder(args);
builder.Services.AddControllers();
builder.Services.AddDbContext<AuditBroker>(options => options.UseSqlite("Data Source=:memory:"));
builder.Services.AddDbContext<StorageBroker>(options => options.UseSqlite(builder.Configuration["Database"]));
builder.Services.AddScoped<IStorageBroker, StorageBroker>();
builder.Services.AddScoped<ICrateService, CrateService>();
builder.Services.AddScoped<ShelfService>();
builder.Services.AddHostedService<ShippingWorker>();

var app = builder.Build();

using (IServiceScope scope = app.Services.CreateScope())
    scope.ServiceProvider.GetRequiredService<StorageBroker>().Database.Migrate();

app.MapControllers();
app.Run();
// File: Depot.Tests/Services/Foundations/Crates/CrateServiceTests.cs
using Depot.Brokers.Storages;
using Depot.Models.Foundations.Crates;
using Depot.Models.Foundations.Crates.Exceptions;
using Depot.Services.Foundations.Crates;
using Moq;
using Xunit;

namespace Depot.Tests.Services.Foundations.Crates;

public class CrateServiceTests
{
    private readonly Mock<IStorageBroker> storageBrokerMock = new();

    [Fact]
    public void ShouldAddCrate()
    {
        var crate = new Crate { Label = "Tea" };
        storageBrokerMock.Setup(broker => broker.InsertCrate(crate)).Returns(crate);

        Assert.Same(crate, new CrateService(storageBrokerMock.Object).AddCrate(crate));
    }

    [Fact]
    public void ShouldRefuseCrateWithoutLabel()
    {
        Assert.Throws<InvalidCrateException>(() => new CrateService(storageBrokerMock.Object).AddCrate(new Crate()));
        storageBrokerMock.Verify(broker => broker.InsertCrate(It.IsAny<Crate>()), Times.Never);
    }
}
