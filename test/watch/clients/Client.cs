// Sends each "METHOD<tab>URL<tab>BODY" line of a file, and prints the status and the body of each reply on one line.
using System;
using System.IO;
using System.Net.Http;

class Client {
  static void Main(string[] args) {
    var client = new HttpClient(new HttpClientHandler { UseProxy = false });
    foreach (var line in File.ReadAllLines(args[0])) {
      var parts = line.Split('\t');
      try {
        var request = new HttpRequestMessage(new HttpMethod(parts[0]), parts[1]);
        if (parts[2] != "") request.Content = new StringContent(parts[2]);
        var reply = client.SendAsync(request).Result;
        Console.WriteLine((int)reply.StatusCode + " " + reply.Content.ReadAsStringAsync().Result.Trim());
      } catch (Exception) {
        Console.WriteLine("failed");
      }
    }
  }
}
